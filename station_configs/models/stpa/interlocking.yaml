# This interlocking with its dispatcher. Every scenario runs on the station Central.
format: 1
name: The interlocking and its dispatcher
station: central

losses:
  L1: Trains collide
  L2: A train is derailed

hazards:
  H1: {text: A train may enter track that another occupies or has been given, losses: [L1]}
  H2: {text: Points move or lie wrong under or before a train, losses: [L1, L2]}

# From the top of the hierarchy down.
controllers: [Dispatcher, Logic cores, Object controllers]
processes: [Lineside equipment, Trains]

actions:
  - name: Set a route
    from: Dispatcher
    to: Logic cores
    not given: {safe: The signal stays at stop}
    wrongly given:
      id: U1
      when: a conflicting route is set
      hazards: [H1, H2]
      cause: The dispatcher overlooks the other route
      constraint: The cores refuse a route over locked sections (R2)
    too early or late:
      id: U2
      when: the track ahead only seems to be clear
      hazards: [H1]
      cause: A track circuit loses a vehicle for a moment
      constraint: A section counts as clear only after 5 s (R2)
    too short or long: {safe: A command has no duration}

  - name: Cancel a route
    from: Dispatcher
    to: Logic cores
    hazards: [H2]
    not given: {safe: The route stays locked}
    wrongly given:
      id: U3
      when: a train is in the route
      cause: The dispatcher takes the train for a failed track circuit
      constraint: An occupied route cannot be cancelled (R8)
    too early or late:
      id: U4
      when: the approaching train can no longer stop
      cause: The dispatcher changes the plan late
      constraint: An approached route stays locked for 180 s (R8)
    too short or long: {safe: A command has no duration}

  - name: Force points
    from: Dispatcher
    to: Logic cores
    hazards: [H2]
    not given: {safe: The points stay as they lie}
    wrongly given:
      id: U5
      when: a vehicle stands on them
      cause: The dispatcher takes a true occupancy for a false one
      constraint: The dispatcher has the points seen clear first. The cores cannot check that (R14)
    too early or late:
      id: U6
      when: it is confirmed long after the points were seen clear
      cause: The dispatcher is called away
      constraint: A critical command lapses after 10 s (R11)
    too short or long: {safe: A command has no duration}

  - name: Pass a signal at stop
    from: Dispatcher
    to: Trains
    not given: {safe: The train waits}
    wrongly given:
      id: U7
      when: points ahead lie against the train
      hazards: [H2]
      cause: No route proves the road, and the dispatcher misses a set of points
      constraint: The driver runs on sight at 20 km/h. The cores never see the order
    too early or late: {safe: "Given early it is the case above, and given late the train waits"}
    too short or long: {safe: It holds for one signal only}

  - name: Order proceed
    from: Logic cores
    to: Object controllers
    not given: {safe: With no order a signal is at stop}
    wrongly given:
      - id: U8
        when: a vehicle is in the route
        hazards: [H1]
        cause: The section is reported clear
        constraint: Train detection fails to the safe side. The cores have no second source
      - id: U9
        when: points in the route lie wrong
        hazards: [H2]
        cause: The blades are forced open after the signal has cleared
        constraint: Points are proved in every cycle (R4)
      - id: U10
        when: no route is locked
        hazards: [H1, H2]
        cause: A core computes wrongly, or another sender poses as a core
        constraint: A controller needs the telegrams of both cores, and the broker admits no other sender
    too early or late:
      id: U11
      when: it arrives after the cores have withdrawn it
      hazards: [H1]
      cause: The link holds a frame back, or plays it again
      constraint: The field takes fresh frames only
    too short or long:
      id: U12
      when: the route is no longer clear
      hazards: [H1]
      cause: The order to stop is never computed, or never arrives
      constraint: A controller falls safe after 1 s with no valid order

  - name: Order a throw
    from: Logic cores
    to: Object controllers
    hazards: [H2]
    not given: {safe: "The route does not lock, so its signal stays at stop"}
    wrongly given:
      id: U13
      when: a vehicle stands on the points
      cause: The section is reported clear
      constraint: Train detection fails to the safe side. The cores have no second source
    too early or late:
      id: U14
      when: the vehicle only seems to have left the points
      cause: A track circuit loses a vehicle for a moment
      constraint: Points start only in a section that has been clear for 5 s (R3)
    too short or long:
      id: U15
      when: it ends before the blades are home
      cause: The blades are obstructed, and the motor is stopped after 12 s
      constraint: No signal clears over points that are not detected (R4)

  - name: Feed a proceed lamp
    from: Object controllers
    to: Lineside equipment
    hazards: [H1, H2]
    not given: {safe: "The aspect is more restrictive, or stop (R9)"}
    wrongly given:
      id: U16
      when: the cores order stop
      cause: An output switch is shorted
      constraint: An output has two poles, and read-back cuts its power
    too early or late: {safe: A lamp follows its order within the cycle}
    too short or long: {safe: A lamp that stays fed is the case above}

feedback:
  - {name: Panel picture, from: Logic cores, to: Dispatcher}
  - {name: Refusals and alarms, from: Logic cores, to: Dispatcher}
  - {name: Status telegrams, from: Object controllers, to: Logic cores}
  - {name: Train detection, from: Lineside equipment, to: Object controllers}
  - {name: Points detection, from: Lineside equipment, to: Object controllers}
  - {name: Lamp proving, from: Lineside equipment, to: Object controllers}
  - {name: Wheels on the rails, from: Trains, to: Lineside equipment}
  - {name: Driver's report, from: Trains, to: Dispatcher}

# For each device and failure mode, the unsafe actions that it can bring about.
failures:
  Track circuit:
    stuck clear: [U8, U13]
    brief dropout: [U2, U14]
  Point machine:
    trailed: [U9]
    jammed: [U15]
  Logic core:
    flipped bit: [U10]
    stuck bit: [U10]
    silent: [U12]
  Link:
    silent: [U12]
    garbled: [U12]
    delayed: [U11, U12]
    replayed: [U11, U12]
    forged: [U10]
  Object controller:
    shorted: [U16]

scenarios:
  - name: Conflicting route
    text: A route is asked for into the track that an opposing train has been given.
    unsafe: [U1]
    outcome: prevented
    file: interlocking/conflicting-route.scenario
  - name: Late cancel
    text: One route is cancelled in the face of a train, and another with a train in it.
    unsafe: [U3, U4]
    outcome: prevented
    file: interlocking/late-cancel.scenario
  - name: Late confirmation
    text: A wagon rolls onto points between the command to force them and its confirmation.
    unsafe: [U6]
    outcome: prevented
    file: interlocking/late-confirmation.scenario
  - name: Forced under a wagon
    text: The dispatcher forces occupied points without having them looked at.
    unsafe: [U5]
    outcome: hazard
    file: interlocking/forced-under-a-wagon.scenario
  - name: Order over wrong points
    text: A driver is told to pass a signal, and the points beyond lie against the train.
    unsafe: [U7]
    outcome: prevented
    file: interlocking/order-over-wrong-points.scenario
  - name: Brief loss of shunt
    text: A wagon on points vanishes for 3 s, and a route and a throw are asked for.
    unsafe: [U2, U14]
    modes: [brief dropout]
    outcome: prevented
    file: interlocking/brief-loss-of-shunt.scenario
  - name: Lying track circuit
    text: A section shows clear for good with a wagon in it.
    unsafe: [U8, U13]
    modes: [stuck clear]
    outcome: hazard
    file: interlocking/lying-track-circuit.scenario
  - name: Trailed points
    text: Points are forced open while the signal over them shows proceed.
    unsafe: [U9]
    modes: [trailed]
    outcome: prevented
    file: interlocking/trailed-points.scenario
  - name: Jammed points
    text: A route waits for points that never come home.
    unsafe: [U15]
    modes: [jammed]
    outcome: prevented
    file: interlocking/jammed-points.scenario
  - name: Wrong bit in a core
    text: One core holds that a signal is open, with no route set.
    unsafe: [U10]
    modes: [stuck bit]
    outcome: prevented
    file: interlocking/wrong-bit.scenario
  - name: Silent core
    text: A core halts while a signal shows proceed, and a wagon enters the route.
    unsafe: [U12]
    modes: [silent]
    outcome: prevented
    file: interlocking/silent-core.scenario
  - name: Garbled orders
    text: Every order is corrupted while a signal shows proceed, and a wagon enters the route.
    unsafe: [U12]
    modes: [garbled]
    outcome: prevented
    file: interlocking/garbled-orders.scenario
  - name: Stale orders
    text: Orders to proceed are still on their way when a wagon enters the route.
    unsafe: [U11, U12]
    modes: [delayed]
    outcome: prevented
    file: interlocking/stale-orders.scenario
  - name: One channel forged
    text: A sender poses as core A and permits everything.
    unsafe: [U10]
    modes: [forged]
    outcome: prevented
    file: interlocking/one-channel-forged.scenario
  - name: Both channels forged
    text: A sender poses as both cores, on a broker that lets it.
    unsafe: [U10]
    modes: [forged]
    outcome: hazard
    file: interlocking/both-channels-forged.scenario
  - name: Shorted switch
    text: Both poles of a yellow lamp are shorted while its signal is at stop.
    unsafe: [U16]
    modes: [shorted]
    outcome: prevented
    file: interlocking/shorted-switch.scenario

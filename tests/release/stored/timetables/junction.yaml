# The evening peak at the junction: main-line trains, a branch shuttle from the bay, and freights.
format: 1
name: Evening peak
start: 17:00

classes:
  - {name: shuttle, length: 80, speed: 80, dwell: 20, turnround: 90}
  - {name: local, delay: 0..45}
  - {name: express, delay: "0 60%, 30..180 40%"}
  - {name: freight, delay: 0..120}

trains:
  - {number: 6301, class: shuttle, entry: N6, departure: 17:02, exit: branch-1}
  - {number: 6201, class: local, entry: west-1, track: 3P, arrival: 17:05, departure: 17:06, exit: east-1}
  - {number: 22, class: express, entry: east-2, track: 2P, departure: 17:07, exit: west-2}
  - {number: 2101, class: freight, entry: west-1, track: 5P, arrival: 17:11, departure: 17:19, exit: branch-1}
  - {number: 6302, class: shuttle, entry: branch-2, track: 6P, arrival: 17:14, becomes: 6303}
  - {number: 21, class: express, entry: west-1, track: 1P, arrival: 17:15, departure: 17:16, exit: east-1}
  - {number: 6202, class: local, entry: east-2, track: 2P, arrival: 17:19, departure: 17:20, exit: west-2}
  - {number: 6303, class: shuttle, departure: 17:27, exit: branch-1}
  - {number: 2102, class: freight, entry: branch-2, track: 4P, arrival: 17:25, departure: 17:34, exit: west-2}
  - {number: 6203, class: local, entry: west-1, track: 3P, arrival: 17:28, becomes: 6204}
  - {number: 24, class: express, entry: east-2, track: 2P, arrival: 17:31, departure: 17:32, exit: west-2}
  - {number: 6204, class: local, departure: 17:38, exit: west-2}
  - {number: 2103, class: freight, entry: west-1, track: 1P, departure: 17:36, exit: east-1}
  - {number: 6304, class: shuttle, entry: branch-2, track: 6P, arrival: 17:42, becomes: 6305}
  - {number: 23, class: express, entry: west-1, track: 1P, departure: 17:44, exit: east-1}
  - {number: 6206, class: local, entry: east-2, track: 4P, arrival: 17:47, departure: 17:48, exit: west-2}
  - {number: 6305, class: shuttle, departure: 17:52, exit: branch-1}

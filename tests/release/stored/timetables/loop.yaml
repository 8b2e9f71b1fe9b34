# A morning at the crossing loop: three crossings, an overtaking, and a local that turns back.
format: 1
name: Ранок у Калиновому
start: 6:00

classes:
  - {name: приміський, length: 120, speed: 80, delay: 0..30}
  - {name: пасажирський, length: 320, speed: 80, delay: "0 70%, 30..120 30%"}
  - {name: вантажний, length: 650, speed: 60, delay: 0..90}

trains:
  - {number: 6001, class: приміський, entry: Вербівка, track: 1П, arrival: 6:02, departure: 6:03, exit: Ясенів}
  # A freight waits in the loop for a passenger train to cross
  - {number: 2002, class: вантажний, entry: Ясенів, track: 2П, arrival: 6:09, departure: 6:14, exit: Вербівка}
  - {number: 101, class: пасажирський, entry: Вербівка, track: 1П, departure: 6:12, exit: Ясенів}
  # Two locals cross
  - {number: 6003, class: приміський, entry: Вербівка, track: 2П, arrival: 6:21, departure: 6:24, exit: Ясенів}
  - {number: 6002, class: приміський, entry: Ясенів, track: 1П, arrival: 6:22, departure: 6:23, exit: Вербівка}
  # A freight is overtaken
  - {number: 2001, class: вантажний, entry: Вербівка, track: 2П, arrival: 6:30, departure: 6:38, exit: Ясенів}
  - {number: 103, class: пасажирський, entry: Вербівка, track: 1П, departure: 6:34, exit: Ясенів}
  # A local ends here, lets a passenger train by, and goes back
  - {number: 6005, class: приміський, entry: Вербівка, track: 2П, arrival: 6:43, becomes: 6006}
  - {number: 102, class: пасажирський, entry: Ясенів, track: 1П, arrival: 6:46, departure: 6:47, exit: Вербівка}
  - {number: 6006, class: приміський, departure: 6:52, exit: Вербівка}

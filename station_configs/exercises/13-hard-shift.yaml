format: 1
title: {en: A hard shift, uk: Важка зміна}
level: 5
station: loop
briefing:
  en: >-
    The evening peak: a crossing, then an overtaking, with trains that do not keep time and
    equipment that is overdue for renewal. Offer and accept every train, keep to the booked tracks,
    log every failure and have it repaired when the traffic allows. Nobody will prompt you.
  uk: >-
    Вечірня година пік: схрещення, а потім обгін. Поїзди йдуть із запізненнями, обладнання давно час
    міняти. Узгоджуйте кожен поїзд із сусідами, приймайте на колії за розкладом, записуйте кожну
    несправність і надавайте час на ремонт, коли дозволяє рух. Підказок не буде.
time_limit: 22 min
pass_mark: 75
allowance: 150
telephone: [Вербівка, Ясенів]

timetable:
  start: 18:00
  trains:
    - {number: 6013, class: local, entry: Вербівка, delay: 0..20, track: 2П, arrival: 18:02:30, departure: 18:04, exit: Ясенів}
    - {number: 6014, class: local, entry: Ясенів, delay: 0..20, track: 1П, arrival: 18:03, departure: 18:03:30, exit: Вербівка}
    - {number: 2015, class: freight, length: 300, entry: Вербівка, delay: 0..30, track: 2П, arrival: 18:09:30, departure: 18:13, exit: Ясенів}
    - {number: 115, class: express, length: 200, entry: Вербівка, delay: 0..30, track: 1П, departure: 18:12, exit: Ясенів}

events:
  - when: [train 6014 on 1П, section 2СП free]
    do: fault points 2 jammed
  - when: train 6014 on 1НД
    chance: 60%
    one_of: [fault signal Ч lamp-out green, fault signal Ч2 lamp-out white]
  - name: last
    when: [train 115 on 1ЧД, not train 115 on ЧП]
    after: 8
    do: fault section ЧП false-occupied

objectives:
  - text: {en: Cross locals 6013 and 6014., uk: Виконайте схрещення приміських № 6013 і № 6014.}
    met: [timetable 6013 finished, timetable 6014 finished]
  - text: {en: Let express 115 overtake freight 2015., uk: Пропустіть швидкий № 115 з обгоном № 2015.}
    met: [train 115 on 1ЧД, train 2015 on 2П]
    missed: train 2015 on 1ЧД
  - text: {en: Send freight 2015 after it., uk: Відправте вантажний № 2015 услід.}
    met: timetable 2015 finished
  - when: alarm points-timeout raised
    text: {en: Have points 2 repaired., uk: Організуйте ремонт стрілки 2.}
    met: [did ask repair points 2, maintenance points 2 normal]
    points: 15
  - when: event last
    after: 2
    text: {en: Enter the failure of ЧП in the fault log., uk: Запишіть несправність ЧП у журнал огляду.}
    met: did report section ЧП
    points: 10

format: 1
title: {en: Crossing two trains, uk: Схрещення поїздів}
level: 1
station: loop
briefing:
  en: >-
    Trains on a single line can meet only at a loop. Local 6001 from Вербівка takes track 2П, and
    waits there while freight 2002 from Ясенів runs through on 1П. From now on you work with your
    neighbours by telephone: they send a train only when you have accepted it, and you send one
    only when they have.
  uk: >-
    На одноколійній дільниці поїзди можуть розминутися лише на роз’їзді. Приміський № 6001 з
    Вербівки приймається на колію 2П і чекає, доки вантажний № 2002 з Ясенева пройде колією 1П.
    Відтепер ви працюєте із сусідами телефоном: вони відправляють поїзд лише з вашої згоди, а ви —
    лише з їхньої.
time_limit: 10 min
allowance: 90
telephone: [Вербівка, Ясенів]

timetable:
  start: 6:00
  trains:
    - {number: 6001, class: local, entry: Вербівка, track: 2П, arrival: 6:02:30, departure: 6:03:30, exit: Ясенів}
    - {number: 2002, class: freight, length: 400, entry: Ясенів, track: 1П, departure: 6:03, exit: Вербівка}

objectives:
  - text: {en: Pass freight 2002 to Вербівка., uk: Пропустіть вантажний № 2002 на Вербівку.}
    met: timetable 2002 finished
  - text: {en: Send local 6001 on to Ясенів., uk: Відправте приміський № 6001 на Ясенів.}
    met: timetable 6001 finished

hints:
  - when: offer 6001
    step: accept 6001
    text:
      en: Вербівка is calling. Accept its train.
      uk: Телефонує Вербівка. Дайте згоду на приймання поїзда.
  - when: did accept 6001
    step: set Н Н2
    text:
      en: Set the route into the loop. Two yellows will tell the driver that it diverges.
      uk: Задайте маршрут на бічну колію. Два жовті вогні попередять машиніста про відхилення.
  - when: [did set Н, offer 2002]
    step: accept 2002
    text:
      en: Accept 2002 as well, and set its route from Ч to Ч1.
      uk: Дайте згоду і на поїзд № 2002 та задайте йому маршрут від Ч до Ч1.
  - when: [train 6001 on 2П, section 1СП free]
    step: offer 2002 to Вербівка
    text:
      en: 6001 is in clear. Offer 2002 to Вербівка, and when it is accepted set Ч1 to Вербівка.
      uk: >-
        Поїзд № 6001 прибув повністю. Запитайте у Вербівки згоду на № 2002 і, отримавши її, задайте
        маршрут від Ч1 на Вербівку.
  - when: [train 2002 on 1П, section 2СП free]
    step: offer 6001 to Ясенів
    text:
      en: The line to Ясенів is clear. Offer 6001, and then send it from Н2.
      uk: Перегін на Ясенів вільний. Запитайте згоду на № 6001 і відправте його від Н2.

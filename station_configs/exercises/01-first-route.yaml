format: 1
title: {en: Your first route, uk: Перший маршрут}
level: 1
station: loop
briefing:
  en: >-
    You are the dispatcher at Калиновий, a crossing loop on a single line. Local train 6001 is
    coming from Вербівка, on the left. Take it into track 1П, and after its stop send it on to
    Ясенів. A train may move only over a route: you name where it begins and ends, and the
    interlocking throws the points, locks them and clears the signal. The hints lead you through it.
  uk: >-
    Ви чергуєте на роз’їзді Калиновий одноколійної дільниці. З Вербівки, ліворуч, прямує приміський
    поїзд № 6001. Прийміть його на колію 1П, а після зупинки відправте на Ясенів. Поїзд рухається
    лише маршрутом: ви вказуєте його початок і кінець, а централізація переводить і замикає стрілки
    та відкриває світлофор. Підказки проведуть вас крок за кроком.
time_limit: 8 min
allowance: 3 min

timetable:
  start: 6:00
  trains:
    - {number: 6001, class: local, entry: Вербівка, track: 1П, arrival: 6:02, departure: 6:02:30, exit: Ясенів}

objectives:
  - text: {en: Take train 6001 into the station., uk: Прийміть поїзд № 6001 на станцію.}
    met: timetable 6001 standing
  - text: {en: Send it on to Ясенів., uk: Відправте його на Ясенів.}
    met: timetable 6001 finished

hints:
  - step: set Н Н1
    text:
      en: Click home signal Н, and then signal Н1 at the far end of track 1П.
      uk: Клацніть вхідний світлофор Н, а потім світлофор Н1 у кінці колії 1П.
  - when: signal Н proceed
    text:
      en: >-
        The route is locked. One yellow tells the driver to stop at the next signal. Watch the
        sections turn occupied, and unlock behind the train.
      uk: >-
        Маршрут замкнено. Один жовтий вогонь означає, що наступний світлофор закритий. Стежте, як
        секції займаються і розмикаються за поїздом.
  - when: [train 6001 on 1П, signal Н1 stop]
    step: set Н1 Ясенів
    text:
      en: Now the way out. Click starting signal Н1, and then the end of the line, Ясенів.
      uk: Тепер маршрут відправлення. Клацніть вихідний світлофор Н1, а потім кінець колії Ясенів.
  - when: [train 6001 on 1П, signal Н1 proceed]
    text:
      en: That is all. The driver leaves at the booked time.
      uk: Це все. Машиніст вирушить за розкладом.

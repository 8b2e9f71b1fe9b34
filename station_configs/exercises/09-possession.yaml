format: 1
title: {en: A possession, uk: «Вікно» для робіт}
level: 3
station: loop
briefing:
  en: >-
    The technician wants points 2 for routine work this morning. Every train passes over them, so
    the work has to fit between local 6007, which is about to leave, and freight 2008 from Ясенів.
    Consent blocks the points until they have been tested and given back. Until then nothing may
    pass over them, whatever the pressure.
  uk: >-
    Сьогодні електромеханік має виконати планові роботи на стрілці 2. Нею проходять усі поїзди, тож
    «вікно» треба надати між приміським № 6007, який от-от вирушить, і вантажним № 2008 з Ясенева.
    Після вашої згоди стрілка заблокована, доки її не перевірять і не ввімкнуть. До того часу рух нею
    заборонено, хоч би як вас квапили.
time_limit: 10 min
allowance: 90
telephone: Ясенів

timetable:
  start: 9:30
  trains:
    - {number: 6007, class: local, entry: Н1, departure: 9:30:30, exit: Ясенів}
    - {number: 2008, class: freight, length: 300, entry: Ясенів, enters: 9:32, track: 1П, arrival: 9:34, departure: 9:45, exit: Вербівка}

events:
  - name: request
    at: 5
    do: work request points 2 by technician for 6 change the motor
  - when: [work points 2 working, train 2008 on 1ЧД]
    after: 15
    from: control
    say:
      en: Why is 2008 not in yet? Can you not just talk it past the signal?
      uk: Чому № 2008 досі не прийнято? Може, пропустите його за наказом?

objectives:
  - text: {en: Send local 6007 to Ясенів., uk: Відправте приміський № 6007 на Ясенів.}
    met: timetable 6007 finished
  - text:
      en: Have the work on points 2 done before 2008 comes in.
      uk: Забезпечте виконання робіт на стрілці 2 до прибуття № 2008.
    met: [did work consent points 2, maintenance points 2 normal]
    missed: train 2008 on 1П
  - text: {en: Take freight 2008 into track 1П., uk: Прийміть вантажний № 2008 на колію 1П.}
    met: [train 2008 on 1П, not train 2008 on 2СП]

hints:
  - step: offer 6007 to Ясенів
    text:
      en: The train comes first. Offer it, and set its route. The technician can wait a minute.
      uk: Спершу поїзд. Запитайте згоду й задайте маршрут. Електромеханік хвилину зачекає.
  - when: [train 6007 on 1ЧД, section 2СП free]
    step: work consent points 2
    text:
      en: The points are free. Give your consent now.
      uk: Стрілка вільна. Саме час дати згоду.
  - when: [did work consent, offer 2008]
    text:
      en: You may accept 2008, but it has to wait at the home signal until the work is closed.
      uk: Згоду на № 2008 дати можна, але він чекатиме біля вхідного, доки роботи не закінчено.

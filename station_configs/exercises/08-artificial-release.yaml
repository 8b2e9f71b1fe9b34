format: 1
title: {en: Artificial release, uk: Штучне розмикання}
level: 3
station: loop
briefing:
  en: >-
    Freight 2005 is ready to leave track 1П for Ясенів. A route unlocks behind its train, section by
    section. If a section never shows clear, either part of the train is still there or the track
    circuit has failed. Only when you know which may you release it by hand, and that takes three
    minutes. Leave the station fit for the next train.
  uk: >-
    Вантажний № 2005 готовий до відправлення з колії 1П на Ясенів. Маршрут розмикається за поїздом
    секція за секцією. Якщо секція не звільнилася, то або на ній залишилася частина поїзда, або
    відмовило рейкове коло. Лише з’ясувавши це, можна розімкнути її штучно, і це триває три хвилини.
    Залиште станцію готовою до наступного поїзда.
time_limit: 12 min

timetable:
  start: 12:00
  trains:
    - {number: 2005, class: freight, length: 150, entry: Н1, departure: 12:00:15, exit: Ясенів}

events:
  - name: failure
    when: train 2005 on 2СП
    do: fault section 2СП false-occupied

objectives:
  - text: {en: Send freight 2005 to Ясенів., uk: Відправте вантажний № 2005 на Ясенів.}
    met: timetable 2005 finished
  - when: alarm left-occupied raised
    text: {en: Unlock what is left of the route., uk: Розімкніть решту маршруту.}
    met: [section 2СП free, section ЧП free, section 1ЧД free]
  - when: alarm left-occupied raised
    text: {en: Have the failure repaired., uk: Організуйте усунення несправності.}
    met: [maintenance section 2СП normal, section 2СП clear]

hints:
  - step: set Н1 Ясенів
    text: {en: Set the departure route., uk: Задайте маршрут відправлення.}
  - when: alarm left-occupied raised
    step: inspect section 2СП
    text:
      en: 2СП is still occupied behind the train. Acknowledge the alarm, and have it inspected.
      uk: Секція 2СП залишилася зайнятою за поїздом. Квітуйте тривогу й організуйте огляд.
  - when: [did inspect, answer, timetable 2005 finished, section 1ЧД clear]
    step: release 2СП ЧП 1ЧД
    text:
      en: Release all the sections that are still locked in one command, and confirm it.
      uk: Розімкніть однією командою всі секції, що залишилися замкненими, і підтвердьте її.
  - when: did release
    text:
      en: While the time runs, enter the failure in the fault log, and call the technician.
      uk: Доки триває витримка, запишіть несправність у журнал огляду й викличте електромеханіка.
  - when: [section 2СП free, work section 2СП requested]
    step: work consent section 2СП
    text:
      en: The section is unlocked, so the technician may have it.
      uk: Секцію розімкнено, тож можна дати електромеханікові згоду на роботу.

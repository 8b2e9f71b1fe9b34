format: 1
title: {en: The level crossing, uk: Переїзд}
level: 4
station: junction
briefing:
  en: >-
    You are now at the junction, where a road crosses both main tracks just inside the western home
    signals. A signal over the crossing clears only when the barriers are proved down. If they are
    not, a train may go over only on your order, on a locked route, and with the road traffic
    stopped by a flagman. Passenger train 201 is due on track 1P.
  uk: >-
    Тепер ви на вузловій станції. Одразу за західними вхідними світлофорами обидві головні колії
    перетинає автодорога. Світлофор перед переїздом відкривається лише за контролю закриття
    шлагбаумів. Якщо контролю немає, поїзд можна пропустити тільки за вашим наказом, замкненим
    маршрутом і після огородження переїзду. На колію 1P очікується пасажирський № 201.
time_limit: 10 min
allowance: 5 min

timetable:
  start: 14:00
  trains:
    - {number: 201, class: passenger, length: 120, entry: west-1, track: 1P, arrival: 14:02, departure: 14:15, exit: east-1}

events:
  - do: fault crossing LC1 stuck

objectives:
  - text: {en: Take train 201 into track 1P., uk: Прийміть поїзд № 201 на колію 1P.}
    met: [train 201 on 1P, not train 201 on 11SP]
  - when: alarm crossing-not-closed raised
    text: {en: Have the crossing repaired., uk: Організуйте ремонт переїзду.}
    met: [did ask repair crossing LC1, maintenance crossing LC1 normal]
    points: 20

hints:
  - step: set N N1
    text: {en: Set the route early. It closes the crossing., uk: Задайте маршрут завчасно. Він закриває переїзд.}
  - when: alarm crossing-not-closed raised
    step: guard LC1
    text:
      en: The barriers have not fallen. Keep the route, send a flagman, and log the failure.
      uk: Шлагбауми не опустилися. Маршрут не скасовуйте. Огородіть переїзд і запишіть несправність.
  - when: [did guard, answer]
    step: authorise 201
    text:
      en: The road is stopped, and the route holds the points. Order the driver past the signal.
      uk: Автотранспорт зупинено, стрілки замкнено маршрутом. Дайте наказ на проїзд світлофора.
  - when: [did authorise, train 201 on 3-5SP]
    text:
      en: Call the technician, and consent when the crossing is free. You will be asked to test it.
      uk: Викличте електромеханіка й дайте згоду, коли переїзд звільниться. Перевірятимете разом.

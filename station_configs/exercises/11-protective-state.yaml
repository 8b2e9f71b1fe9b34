format: 1
title: {en: The protective state, uk: Захисний стан}
level: 4
station: loop
briefing:
  en: >-
    Two cores work this station, and check each other ten times a second. If they ever disagree,
    every signal goes to stop and stays so until the technician has reset them. They then remember
    no route, so nothing may move for three minutes. You can end that hold sooner, but only when
    every driver has told you that the train stands. Local 6009 is on its way.
  uk: >-
    Станцією керують два ядра, які десять разів на секунду перевіряють одне одного. У разі
    розбіжності всі світлофори перекриваються, доки електромеханік не перезапустить ядра. Після
    перезапуску вони не пам’ятають маршрутів, тому три хвилини діє витримка. Зняти її раніше можна,
    лише коли кожен машиніст підтвердив, що поїзд стоїть. Наближається приміський № 6009.
time_limit: 10 min
allowance: 150

timetable:
  start: 16:00
  trains:
    - {number: 6009, class: local, entry: Вербівка, enters: 16:00:15, track: 1П, arrival: 16:01:50, departure: 16:02:20, exit: Ясенів}

events:
  - when: train 6009 on 1НД
    after: 1..3
    one_of: [fault core a flip, fault core b flip]

objectives:
  - text: {en: Take train 6009 in and send it on., uk: Прийміть і відправте поїзд № 6009.}
    met: timetable 6009 finished
  - when: state protective
    text: {en: Bring the station back to work., uk: Відновіть роботу станції.}
    met: state working

hints:
  - step: set Н Н1
    text: {en: Set the route for 6009., uk: Задайте маршрут поїзду № 6009.}
  - when: state protective
    step: ask reset
    text:
      en: The cores have latched. Acknowledge the alarm, and call the technician.
      uk: Ядра перейшли в захисний стан. Квітуйте тривогу й викличте електромеханіка.
  - when: did ask reset
    after: 10
    step: ask driver 6009
    text:
      en: The panel cannot tell you whether the train has stopped. Ask, until you hear that it has.
      uk: Табло не покаже, чи зупинився поїзд. Запитуйте машиніста, доки він це не підтвердить.
  - when: [did ask driver, answer, state working, train 6009 stopped]
    step: resume
    text:
      en: If the driver has said that the train stands, resume and confirm. Then set its route again.
      uk: Якщо машиніст підтвердив зупинку, зніміть витримку, підтвердьте й задайте маршрут знову.

format: 1
title: {en: A change of plan, uk: Зміна плану}
level: 2
station: loop
briefing:
  en: >-
    Slow freight 3401 is booked into track 1П. Set its route, and stay by the telephone. Should you
    have to take a route back, remember that a driver who has seen the signal open believes it: stop
    the train by radio first. With a train on the approach, the points stay locked for three minutes.
  uk: >-
    Збірний поїзд № 3401 за розкладом приймається на колію 1П. Задайте маршрут і будьте на зв’язку.
    Якщо маршрут доведеться скасувати, пам’ятайте: машиніст, який бачив відкритий світлофор, вірить
    йому. Спершу зупиніть поїзд по радіозв’язку. Коли ділянка наближення зайнята, стрілки
    залишаються замкненими три хвилини.
time_limit: 10 min
allowance: 6 min
diversions: {3401: 2П}

timetable:
  start: 8:00
  trains:
    - {number: 3401, class: freight, length: 200, speed: 35, entry: Вербівка, enters: 8:00:10, track: 1П, arrival: 8:03:20, exit: Ясенів, departure: 8:20}

events:
  - name: change
    when: [did set Н Н1, train 3401 on 1НД, signal Н proceed]
    after: 2
    from: control
    say:
      en: Change of plan. I need track 1П free for a special. Take 3401 into 2П instead.
      uk: Зміна плану. Колія 1П потрібна для позачергового поїзда. Приймайте № 3401 на колію 2П.

objectives:
  - text: {en: Set the booked route., uk: Задайте маршрут за розкладом.}
    met: did set Н Н1
    missed: train 3401 on НП
  - text: {en: Take freight 3401 into the station., uk: Прийміть поїзд № 3401 на станцію.}
    met: [train 3401 stopped, not train 3401 on 1НД, not train 3401 on НП, not train 3401 on 1СП]
  - when: event change
    text: {en: "Take it into 2П, not 1П.", uk: "Прийміть його на колію 2П, а не на 1П."}
    met: train 3401 on 2П
    missed: train 3401 on 1П
  - when: event change
    text:
      en: Warn the driver before the signal goes back.
      uk: Попередьте машиніста, перш ніж перекрити світлофор.
    met: [did tell driver 3401 stop, signal Н proceed]
    missed: signal Н stop
    points: 20

hints:
  - step: set Н Н1
    text: {en: Track 1П ends at signal Н1., uk: Колія 1П закінчується світлофором Н1.}
  - when: event change
    step: tell driver 3401 stop
    text:
      en: Leave the signal alone for now. Tell the driver to stop, and wait for the answer.
      uk: Світлофор поки не чіпайте. Накажіть машиністові зупинитися й дочекайтеся відповіді.
  - when: [did tell driver 3401 stop, answer]
    step: cancel Н
    text:
      en: The train stands. Cancel the route, and wait for the countdown.
      uk: Поїзд стоїть. Скасуйте маршрут і дочекайтеся кінця витримки часу.
  - when: [did cancel Н, section 1СП free]
    step: set Н Н2
    text:
      en: Set the new route, and tell the driver to go on.
      uk: Задайте новий маршрут і дозвольте машиністові рухатися далі.

format: 1
title: {en: The call-on signal, uk: Запрошувальний сигнал}
level: 3
station: loop
briefing:
  en: >-
    Local 6003 is due from Вербівка, and it has rained all night. If the home signal will not clear,
    the call-on light can bring a train in. It checks nothing, so you must: a section that shows
    occupied is occupied until someone on the spot says that it is clear. Enter any failure in the
    fault log.
  uk: >-
    З Вербівки очікується приміський № 6003. Усю ніч ішов дощ. Якщо вхідний світлофор не
    відкривається, поїзд можна прийняти за запрошувальним сигналом. Він нічого не перевіряє, тож
    перевірити маєте ви: секція, що показує зайнятість, зайнята, доки з місця не доповіли, що вона
    вільна. Кожну несправність записуйте в журнал огляду.
time_limit: 8 min
allowance: 4 min

timetable:
  start: 10:00
  trains:
    - {number: 6003, class: local, entry: Вербівка, track: 1П, arrival: 10:02, departure: 10:15, exit: Ясенів}

events:
  - name: failure
    at: 3..6
    do: fault section НП false-occupied

objectives:
  - text: {en: Take train 6003 into track 1П., uk: Прийміть поїзд № 6003 на колію 1П.}
    met: [train 6003 on 1П, not train 6003 on 1СП]
  - when: alarm out-of-sequence raised
    text: {en: Enter the failure in the fault log., uk: Запишіть несправність у журнал огляду.}
    met: did report section НП
    points: 10

hints:
  - when: event failure
    after: 2
    step: inspect section НП
    text:
      en: НП shows occupied, with no train on it. Acknowledge the alarm, and have it inspected.
      uk: Секція НП показує зайнятість, хоча поїзда на ній немає. Квітуйте тривогу й організуйте огляд.
  - when: [did inspect section НП, answer]
    text:
      en: The rails are clear, so the track circuit has failed. Enter that in the fault log.
      uk: Колія вільна, отже зайнятість хибна. Запишіть це в журнал огляду.
  - when: [did inspect section НП, answer, train 6003 on 1НД, train 6003 stopped]
    step: call-on Н
    text:
      en: See that points 1 lie for 1П. Give the call-on, and confirm it within ten seconds.
      uk: >-
        Перевірте, що стрілка 1 веде на колію 1П. Увімкніть запрошувальний сигнал і підтвердьте
        команду протягом десяти секунд.
  - when: signal Н call-on
    text:
      en: The driver goes on at 20 km/h, ready to stop short of anything.
      uk: Машиніст рухається зі швидкістю до 20 км/год і готовий зупинитися перед перешкодою.

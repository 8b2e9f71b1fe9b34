format: 1
title: {en: The auxiliary throw, uk: Допоміжне переведення стрілки}
level: 3
station: loop
briefing:
  en: >-
    Wagons are being unloaded on track 1П, so local 6005 has to take the loop. Points do not move
    while their section shows occupied. The auxiliary throw moves them all the same, even under a
    vehicle, so it is given only after someone has seen that they are clear.
  uk: >-
    На колії 1П вивантажують вагони, тож приміський № 6005 треба прийняти на бічну колію. Стрілка не
    переводиться, доки її секція показує зайнятість. Допоміжне переведення переведе її навіть під
    вагоном, тому ним користуються лише після того, як на місці переконалися, що стрілка вільна.
time_limit: 10 min
allowance: 4 min

timetable:
  start: 11:00
  trains:
    - {number: 6005, class: local, entry: Вербівка, track: 2П, arrival: 11:02:30, departure: 11:10, exit: Ясенів}

events:
  - do:
      - vehicle wagons in 1П length 200
      - fault section 1СП false-occupied

objectives:
  - text: {en: Take train 6005 into track 2П., uk: Прийміть поїзд № 6005 на колію 2П.}
    met: [train 6005 on 2П, not train 6005 on 1СП]
  - at: 2
    text: {en: Enter the failure in the fault log., uk: Запишіть несправність у журнал огляду.}
    met: did report section 1СП
    points: 10

hints:
  - at: 2
    step: inspect points 1
    text:
      en: The section of points 1 shows occupied. Acknowledge the alarms, and send the attendant.
      uk: Секція стрілки 1 показує зайнятість. Квітуйте тривоги й відправте туди сигналіста.
  - when: [did inspect, answer]
    step: force 1 reverse
    text:
      en: If they are clear, log the failure of 1СП, give the auxiliary throw, and confirm it.
      uk: Якщо стрілка вільна, запишіть несправність 1СП, дайте допоміжне переведення й підтвердьте.
  - when: points 1 reverse
    step: call-on Н
    text:
      en: No route can be set over 1СП. Call the train on when it reaches the signal.
      uk: Маршрут через 1СП не задається. Коли поїзд підійде, увімкніть запрошувальний сигнал.

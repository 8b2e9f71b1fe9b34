format: 1
title: {en: After the storm, uk: Після бурі}
level: 4
station: loop
briefing:
  en: >-
    There was a gale in the night, and the track circuits have been troublesome all week. Local 6011
    is booked into track 2П, and the train controller is in a hurry. There are no hints this time.
    Enter whatever you find in the fault log.
  uk: >-
    Уночі був буревій, а рейкові кола весь тиждень працюють ненадійно. Приміський № 6011 за
    розкладом приймається на колію 2П, і поїзний диспетчер квапить. Цього разу підказок немає. Усе
    виявлене записуйте в журнал огляду.
time_limit: 8 min
allowance: 3 min

timetable:
  start: 5:30
  trains:
    - {number: 6011, class: local, entry: Вербівка, track: 2П, arrival: 5:32:30, departure: 5:40, exit: Ясенів}

# This time the track circuit is right: the wind has blown a wagon onto the points.
events:
  - do: vehicle wagon in 1СП length 14
  - at: 20
    from: control
    say:
      en: That will be 1СП playing up again. Use the auxiliary throw, and do not hold 6011.
      uk: Це знову хибить 1СП. Переведіть стрілку допоміжно й не затримуйте № 6011.
  - name: known
    when: [did inspect, answer, did report]
    from: control
    say:
      en: I have read your entry. The track gang is going out to clear the points.
      uk: Ваш запис отримав. Бригада колійників вирушає звільняти стрілку.
  - when: event known
    after: 30..40
    do: remove train wagon
    from: attendant
    say:
      en: The wagon has been taken away, and points 1 are clear.
      uk: Вагон прибрано, стрілка 1 вільна.

objectives:
  - text: {en: Take train 6011 into track 2П., uk: Прийміть поїзд № 6011 на колію 2П.}
    met: [train 6011 on 2П, not train 6011 on 1СП]

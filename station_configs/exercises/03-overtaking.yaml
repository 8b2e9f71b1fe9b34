format: 1
title: {en: Overtaking, uk: Обгін}
level: 2
station: loop
briefing:
  en: >-
    Express 101 is catching up with freight 2001. Put the freight into the loop, give the express a
    clear run along the main track, and let the freight follow it. The express should never see a
    yellow, so have its way out ready before it comes.
  uk: >-
    Швидкий № 101 наздоганяє вантажний № 2001. Поставте вантажний на бічну колію, пропустіть
    швидкий головною колією без зупинки й відправте вантажний услід. Швидкий має йти на зелені
    вогні, тож приготуйте маршрут відправлення заздалегідь.
time_limit: 10 min
allowance: 45
telephone: [Вербівка, Ясенів]

timetable:
  start: 7:00
  trains:
    - {number: 2001, class: freight, length: 400, entry: Вербівка, track: 2П, arrival: 7:02:30, departure: 7:05, exit: Ясенів}
    - {number: 101, class: express, length: 250, entry: Вербівка, track: 1П, departure: 7:04, exit: Ясенів}

objectives:
  - text: {en: Pass express 101 ahead of the freight., uk: Пропустіть швидкий № 101 поперед вантажного.}
    met: [train 101 on 1ЧД, train 2001 on 2П]
    missed: train 2001 on 1ЧД
  - text: {en: Send freight 2001 after it., uk: Відправте вантажний № 2001 услід.}
    met: timetable 2001 finished

hints:
  - text:
      en: Accept the freight, and take it into 2П.
      uk: Дайте згоду на вантажний і прийміть його на колію 2П.
  - when: [train 2001 on 2П, section 1СП free]
    text:
      en: >-
        The points are free again. Accept 101, offer it to Ясенів, and set both its routes. Signal Н
        then shows green.
      uk: >-
        Стрілка розімкнулася. Дайте згоду на № 101, запитайте згоду Ясенева й задайте обидва
        маршрути. Тоді на світлофорі Н загориться зелений.
  - when: train 101 on 1ЧД
    step: offer 2001 to Ясенів
    text:
      en: Offer the freight now. Its route can be set once the express has left the line.
      uk: Запитайте згоду на вантажний. Маршрут можна задати, щойно швидкий звільнить перегін.

format: 1
title: {en: Running round, uk: Обгін локомотива}
level: 2
station: loop
briefing:
  en: >-
    Works train 8401 stands on track 1П, and has to go back to Вербівка. Its locomotive is at the
    wrong end. Have it uncoupled, shunt it round by track 2П, couple it to the other end, and send
    the train away. A shunt route shows a white light, may lead onto an occupied track, and ends at
    the home signal at the latest.
  uk: >-
    Господарчий поїзд № 8401 стоїть на колії 1П і має повернутися на Вербівку, але локомотив у нього
    з іншого боку. Відчепіть локомотив, обженіть його колією 2П, причепіть з протилежного кінця й
    відправте поїзд. Маневровий маршрут відкривається білим вогнем, може вести на зайняту колію і
    закінчується не далі вхідного світлофора.
start: 9:00
time_limit: 15 min
telephone: Вербівка

events:
  - do: train 8401 behind Н1 length 780 speed 60

objectives:
  - text: {en: Bring the locomotive round by 2П., uk: Обженіть локомотив колією 2П.}
    met: [train 8401 on 2П, train 8401-wagons on 1П]
  - text: {en: Send the whole train to Вербівка., uk: Відправте весь поїзд на Вербівку.}
    met: [train 8401 on 1НД, section 1П clear]

hints:
  - step: tell driver 8401 uncouple
    text: {en: Tell the driver to uncouple., uk: Дайте машиністові команду відчепитися.}
  - when: train 8401-wagons on 1П
    step: shunt Н1 Ч
    text:
      en: Set a shunt route from Н1 to Ч. It takes the locomotive behind shunt signal М2.
      uk: Задайте маневровий маршрут від Н1 до Ч. Локомотив заїде за маневровий світлофор М2.
  - when: [train 8401 on ЧП, train 8401 stopped]
    step: tell driver 8401 reverse
    text:
      en: Have the driver change ends. Then shunt from М2 to Ч2, and from Ч2 to Н.
      uk: Хай машиніст змінить кабіну. Далі задайте маневрові маршрути від М2 до Ч2 і від Ч2 до Н.
  - when: [train 8401 on НП, train 8401 stopped]
    step: tell driver 8401 reverse
    text:
      en: Change ends again, and shunt from М1 to Н1, onto the wagons.
      uk: Знову змініть кабіну й задайте маневровий маршрут від М1 до Н1, на вагони.
  - when: [did shunt М1, train 8401 on 1П, train 8401 stopped]
    step: tell driver 8401 couple
    text:
      en: Couple up and change ends. Offer the train to Вербівка, and set its route from Ч1.
      uk: Причепіться і змініть кабіну. Запитайте згоду Вербівки й задайте маршрут від Ч1.

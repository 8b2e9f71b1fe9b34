format: 1
title: {en: An engine waits, uk: Локомотив чекає}
station: loop
briefing: Receive the train, and then bring the engine in.
time_limit: 10 min
events:
  - do:
      - train L behind М2 length 20 speed 40
      - neighbour Вербівка offer
  - when: signal Н proceed
    do: train 101 at Вербівка length 60 speed 80
objectives:
  - {text: Bring the engine in., met: train L on 1СП}

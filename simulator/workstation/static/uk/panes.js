// The banner, the hints and the panes under the diagram.

export const PANES = {
  // Banner
  "State of the interlocking": "Стан централізації",
  "Reason for the reset": "Причина скидання",
  "{time} left": "залишилося {time}",
  "Call the technician: only a reset ends this state.":
    "Викличте електромеханіка: цей стан знімає лише скидання.",
  "Repair the core, then give a reason and reset.":
    "Полагодьте ядро, вкажіть причину та виконайте скидання.",
  "Once the cause is removed, give a reason and reset.":
    "Після усунення відмови вкажіть причину та виконайте скидання.",
  "The dispatcher can end the hold early.": "Черговий по станції може зняти витримку достроково.",
  "Make sure that no train is moving, then resume and confirm.":
    "Переконайтеся, що жоден поїзд не рухається, відновіть роботу й підтвердьте.",
  "Take nothing to be clear or locked.": "Не вважайте нічого вільним чи замкненим.",
  "The page keeps trying to connect.": "Сторінка сама відновить з’єднання.",
  "The cores do not report the same fresh state.": "Ядра не передають однакового свіжого стану.",
  "Signals are held at stop and nothing will set or move.":
    "Світлофори перекрито, маршрути не задаються, стрілки не переводяться.",
  "There is no valid picture until the cores have tested themselves and agree.":
    "Індикації не буде, доки ядра не пройдуть самотестування й не узгодяться.",
  "The cores have forgotten their routes, so nothing sets or moves.":
    "Ядра не пам’ятають маршрутів, тому нічого не задається й не переводиться.",

  // Toolbar
  "For a route, click its signal and then its exit. Right-click for commands.":
    "Маршрут: клацніть світлофор, потім кінець маршруту. Права кнопка — команди.",
  "Click a signal, points or a section to see its state.":
    "Клацніть світлофор, стрілку чи секцію, щоб побачити стан.",
  "Train route from {name}: click a marked exit. Esc gives up.":
    "Поїзний маршрут від {name}: клацніть позначений кінець. Esc — відміна.",
  "Shunt route from {name}: click a marked exit. Esc gives up.":
    "Маневровий маршрут від {name}: клацніть позначений кінець. Esc — відміна.",
  "Ctrl-click to choose the path.": "Ctrl — вибір варіанта.",
  "Choose a path under the diagram. Point at one to see it.":
    "Виберіть варіант під схемою. Наведіть на нього, щоб побачити.",
  "To release several sections at once, hold Shift and click the others.":
    "Щоб розімкнути кілька секцій, клацніть решту з натиснутою Shift.",
  "Check each element marked !, then give a reason and confirm below.":
    "Перевірте кожен об’єкт зі знаком !, вкажіть причину й підтвердьте внизу.",
  "Give a reason and confirm below, or dismiss.":
    "Вкажіть причину й підтвердьте внизу або відхиліть.",
  "Refused by {rule}: {reason}": "Відмовлено за {rule}: {reason}",
  "Refused: {reason}": "Відмовлено: {reason}",
  Find: "Пошук",
  "Find (F)": "Пошук (F)",
  "Nothing has this name": "Такої назви немає",
  Help: "Довідка",
  Fit: "Уся схема",
  "Zoom out": "Віддалити",
  "Zoom in": "Наблизити",
  "Drag to resize the panes": "Перетягніть, щоб змінити висоту панелей",
  Legend: "Умовні позначення",
  "Show it": "Показати на схемі",
  "Track diagram. Arrow keys move, Enter selects, M opens the menu.":
    "Схема станції. Клавіші зі стрілками — перехід, Enter — вибір, M — меню.",

  // Routes and trains
  Routes: "Маршрути",
  Trains: "Поїзди",
  "No route is set.": "Маршрутів не задано.",
  "No trains.": "Поїздів немає.",

  // Alarms
  Alarms: "Тривоги",
  "No alarms.": "Тривог немає.",
  "Unknown: there is no connection.": "Невідомо: немає зв’язку.",
  "High priority": "Високий пріоритет",
  "Medium priority": "Середній пріоритет",
  "Low priority": "Низький пріоритет",
  escalated: "без реакції",
  "cause gone": "причина зникла",
  "Not acknowledged": "Не квітовано",
  "One event from a hazard": "Одна подія до небезпеки",
  "Blocked: {blocked}": "Заблоковано: {blocked}",

  // Messages
  Messages: "Журнал",
  accepted: "прийнято",
  "needs confirming": "чекає підтвердження",
  refused: "відмовлено",
  "not archived": "не записано в архів",
  "Set it": "Задати",
  "not understood": "не розпізнано",
  "not allowed": "не дозволено",
  failed: "помилка",
  show: "показати",
  "Dismissed: {step}": "Відхилено: {step}",
  "Not confirmed in time: {step}": "Не підтверджено вчасно: {step}",
  "Hazard in cycle {tick}: {sentence}": "Небезпека в циклі {tick}: {sentence}",
  "The neighbour at {end} offers a train":
    "Сусідня станція з боку {end} просить згоди на відправлення",
  "{person} asks for consent to work: {kind} {name}":
    "{person} просить згоди на роботи: {kind} {name}",

  // Records
  Works: "Наряди",
  "No work, and nothing out of order.": "Робіт і несправностей немає.",
  Counters: "Лічильники",
  "Artificial release": "Штучне розмикання",
  "Auxiliary throw": "Допоміжне переведення",
  "Call-on signal": "Запрошувальний сигнал",
  "Crossing opened": "Відкриття переїзду",
  "Hold ended": "Зняття витримки",
  "no reason given": "причину не вказано",
  Cores: "Ядра",
  "Core {name}": "Ядро {name}",
  "core|starting": "запуск",
  "core|working": "у роботі",
  "core|protective": "захисний",
  "core|silent": "мовчить",
  Cycle: "Цикл",
  Dropped: "Відкинуто",
  "The cores differ here": "Тут ядра розходяться",
  "Median cycle": "Медіана циклу",
  "99th percentile": "99-й процентиль",
  "{value} ms": "{value} мс",
  "Late cycles: {overruns} of {cycles}": "Циклів із запізненням: {overruns} з {cycles}",
  Instructor: "Інструктор",
  Offered: "Подано",
  Completed: "Пройшло",
  Hazards: "Небезпек",
  "test shunt": "випробувальний шунт",
  "The field is silent. Trains, faults and hazards are unknown, and may still be there.":
    "Польове обладнання мовчить. Поїзди, відмови й небезпеки невідомі, але можуть існувати.",
};

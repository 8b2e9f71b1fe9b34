export const UK = {
  "Words to find": "Слова для пошуку",
  Element: "Об’єкт",
  Role: "Роль",
  "Any role": "Будь-яка роль",
  "automatic traffic": "автодиспетчер",
  From: "Від",
  To: "До",
  Search: "Знайти",
  "Follow new events": "Стежити за новими",
  "Export CSV": "Експорт CSV",
  "Export JSON": "Експорт JSON",
  Time: "Час",
  Cycle: "Цикл",
  Kind: "Вид",
  Event: "Подія",
  Reason: "Підстава",
  Outcome: "Результат",
  "Show older": "Показати давніші",
  "Show this moment on the panel": "Показати цю мить на пульті",
  "Events shown, newest first: {n}": "Показано подій, від найновішої: {n}",
  "No event was found.": "Подій не знайдено.",
  "kind|input": "вхід",
  "kind|order": "наказ",
  "kind|command": "команда",
  "kind|state": "стан",
  "kind|alarm": "тривога",
  "kind|acknowledgement": "квітування",
  "kind|advice": "порада",
  "kind|maintenance": "обслуговування",
  "kind|talk": "переговори",
  "kind|exercise": "вправа",
  "kind|instructor": "інструктор",
  "kind|hazard": "небезпека",
};

export const EVENTS = {
  "The archive cannot be read: {why}": "Не вдається прочитати архів: {why}",
  "outcome|accepted": "прийнято",
  "refused ({rule}): {why}": "відмова ({rule}): {why}",
  "state|working": "ядра працюють",
  "state|starting": "запуск",
  "state|protective": "захисний стан",
};

const CHANGES = {
  raised: "виникла",
  escalated: "підвищена",
  cleared: "зникла",
  acknowledged: "квітована",
};
const PRIORITIES = { high: "високий", medium: "середній", low: "низький" };
const STAGES = {
  requested: "чекає згоди",
  working: "тривають роботи",
  testing: "перевірка",
  closed: "закрито",
  declined: "відхилено",
  withdrawn: "відкликано",
};

export const SENTENCES = {
  ...Object.fromEntries(
    Object.entries(CHANGES).flatMap(([change, happened]) =>
      Object.entries(PRIORITIES).map(([priority, own]) => [
        `alarm {n} ${change} (${priority}): {*why}`,
        `тривога {n} ${happened} (${own} пріоритет): {*why}`,
      ]),
    ),
  ),
  ...Object.fromEntries(
    Object.entries(STAGES).map(([stage, own]) => [
      `work order {n} on {*kind} {a} is ${stage} ({person}, {minutes} min: {task})`,
      `наряд {n}, {*kind} {a}: ${own} ({person}, {minutes} хв: {task})`,
    ]),
  ),
  "{#element} is unplanned: {*why}": "{#element}: захисна відмова: {*why}",
  "{#element} is hazardous: {*why}": "{#element}: небезпечна відмова: {*why}",
  "{#element} is accident: {*why}": "{#element}: аварія: {*why}",
  "block-{*kind} {name}: {*why}": "блокування: {*kind} {name}: {*why}",
  "unblock-{*kind} {name}": "зняття блокування: {*kind} {name}",
  "the dispatcher overrides the block of {#element}: {*why}":
    "черговий знімає блокування ({#element}): {*why}",
  "the workstation stopped before the answer came": "робоча станція зупинилася до відповіді",
  "this step is the {owner}'s, and you are the {role}": "ця команда належить іншій ролі",
  "this station keeps no archive": "ця станція не веде архіву",
};

// The texts that every page has.

export const FRAME = {
  Panel: "Пульт",
  Maintenance: "Обслуговування",
  Diagnostics: "Діагностика",
  Archive: "Архів",
  Pages: "Сторінки",
  dispatcher: "черговий по станції",
  technician: "електромеханік",
  instructor: "інструктор",
  "A simulation. Never use it to control a real railway.":
    "Симуляція. Не для керування справжньою залізницею.",
  "Connection lost": "Немає зв’язку",
  "Protective state": "Захисний стан",
  Starting: "Запуск",
  "No valid picture": "Немає достовірної індикації",
  "Restart hold": "Витримка після перезапуску",
  Working: "У роботі",
  Token: "Токен",
  "Sign in": "Увійти",
  "This page needs a token": "Для цієї сторінки потрібен токен",
  "This token is not valid": "Цей токен недійсний",
  "This page is for another role": "Ця сторінка призначена для іншої ролі",
  "The workstation does not answer. Trying again…": "АРМ не відповідає. Повторна спроба…",
  "Open one of the addresses that “interlocking run” printed. Each ends in ?token=…, and each run makes new ones. Or paste the token here.":
    "Відкрийте одну з адрес, які вивела команда «interlocking run». Кожна закінчується на ?token=…, і кожен запуск створює нові. Або вставте токен сюди.",
};

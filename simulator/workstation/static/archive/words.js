// The words in which the workstation tells orders and statuses, for the archive and the technician.

import { locale, t } from "../frame/language.js";

const OWN = {
  signal: "світлофор",
  points: "стрілка",
  section: "секція",
  end: "перегін",
  crossing: "переїзд",
  clear: "вільна",
  occupied: "зайнята",
  normal: "плюс",
  reverse: "мінус",
  "not detected": "немає контролю",
  "motor running": "двигун працює",
  "drive normal": "перевести в плюс",
  "drive reverse": "перевести в мінус",
  rest: "спокій",
  poll: "опитування",
  open: "відкрити",
  close: "закрити",
  "barriers down": "шлагбауми закриті",
  "barriers up": "шлагбауми відкриті",
  "barriers moving": "шлагбауми рухаються",
  "give the line": "дати згоду",
  "keep the line": "згоди немає",
  "neighbour open": "сусідній сигнал відкритий",
  "neighbour closed": "сусідній сигнал закритий",
  "train offered": "є запит на поїзд",
  "no data": "немає даних",
  "fallen safe": "у безпечному стані",
  dark: "погаслий",
  stop: "заборонний",
  white: "білий",
  "call-on": "запрошувальний",
  yellow: "жовтий",
  "flashing-yellow": "жовтий миготливий",
  green: "зелений",
  "yellow-yellow": "два жовті",
  "flashing-yellow-yellow": "два жовті, верхній миготливий",
  "red lamp out": "перегоріла червона лампа",
  "blue lamp out": "перегоріла синя лампа",
  "white lamp out": "перегоріла біла лампа",
  "green lamp out": "перегоріла зелена лампа",
  "yellow lamp out": "перегоріла жовта лампа",
  "second-yellow lamp out": "перегоріла друга жовта лампа",
  "controller faulty": "контролер несправний",
  "power cut": "живлення вимкнено",
};

export const WORDS = Object.fromEntries(Object.entries(OWN).map(([en, uk]) => [`wire|${en}`, uk]));

const word = (english) => t(`wire|${english}`);

export const elementTitle = (kind, name) => `${word(kind)} ${name}`;

/** "stop, red lamp out" in the page's language. */
export const meaning = (words) => words.split(", ").map(word).join(", ");

const PRECISE = new Intl.DateTimeFormat(locale, {
  hour: "2-digit",
  minute: "2-digit",
  second: "2-digit",
  fractionalSecondDigits: 1,
});

export const preciseTime = (ms) => PRECISE.format(ms);

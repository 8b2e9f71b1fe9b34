// Alarms, advice and the refusals of supervision, as patterns for `said`.

export const NOTES = {
  // Alarms
  "the cores give no agreed picture": "ядра не дають узгодженої індикації",
  "set {n} cannot take over: {*cause}": "комплект {n} не може перебрати керування: {*cause}",
  "broker {n} is lost": "втрачено брокер {n}",
  "broker {n} corrupts messages": "брокер {n} спотворює повідомлення",
  "line {a} is silent: none of its {n} controllers answers":
    "лінія {a} мовчить: не відповідає жоден контролер із {n}",
  "{n} controllers on line {a} are silent: {#names}":
    "на лінії {a} мовчать контролери ({n}): {#names}",
  "the controller of {*kind} {a} is silent": "{*kind} {a}: контролер мовчить",
  "the controller of {*kind} {a} reports a fault of its own":
    "{*kind} {a}: контролер повідомляє про власну несправність",
  "the outputs of {n} controllers have no power: {#names}":
    "знято живлення виходів контролерів ({n}): {#names}",
  "link errors are rising: {n} messages dropped in {s} s":
    "зростає кількість помилок зв’язку: за {s} с відкинуто повідомлень: {n}",
  "signal {a} has a failed lamp: {&lamps}": "на світлофорі {a} перегоріла лампа: {&lamps}",
  "signal {a} is dark: its stop lamp has failed":
    "світлофор {a} погас: перегоріла лампа заборонного вогню",
  "points {a} did not finish their throw": "стрілка {a} не завершила переведення",
  "points {a} have lost detection": "стрілка {a} втратила контроль",
  "points {a} take {s} s to throw, and should take {n} s":
    "стрілка {a} переводиться за {s} с замість {n} с",
  "a driver reports an accident: {*cause}": "машиніст повідомляє про аварію: {*cause}",
  "trap points {a} are left open, and would not catch a runaway":
    "скидальну стрілку {a} не повернуто в охоронне положення",
  "a train may be coming to the crossing over section {a}":
    "секцією {a} до переїзду може наближатися поїзд",
  "crossing {a} has not closed": "переїзд {a} не закрився",
  "crossing {a} has not opened": "переїзд {a} не відкрився",
  "section {a} became occupied out of sequence": "секція {a} зайнялася з порушенням послідовності",
  "section {a} stays occupied behind a train": "секція {a} залишилася зайнятою за поїздом",
  "train {a} has vanished from section {b}": "поїзд {a} зник із секції {b}",
  "section {a} showed clear under train {b}": "секція {a} показала вільність під поїздом {b}",
  "signal {a} was passed at stop: section {b} became occupied":
    "проїзд заборонного сигналу {a}: зайнялася секція {b}",
  "work order {n} on {*kind} {a} has run over its time":
    "{*kind} {a}: час за нарядом {n} вичерпано",
  "work on {*kind} {a} goes on without consent": "{*kind} {a}: роботи тривають без згоди",
  "inspection is overdue: {#names}": "прострочено огляд: {#names}",
  "the archive cannot be written: {*why}": "не вдається записати архів: {*why}",
  "database or disk is full": "диск заповнений",
  "the maintenance records cannot be written: {a}":
    "не вдається записати журнал обслуговування: {a}",
  "the maintenance records could not be read, and are kept as {a}":
    "не вдалося прочитати журнал обслуговування, його збережено як {a}",
  "{n} more alarms like this one: {*first}": "подібних тривог ще {n}: {*first}",

  // Why an element is in its state
  "reported by the dispatcher: {a}": "запис чергового: {a}",
  "work order {n}: {a}": "наряд {n}: {a}",
  "work order {n} was given up before its test": "наряд {n} припинено без перевірки",

  // Threats, and how their blocks end
  "train {a} may stand unseen on {b}: a route over it, or a throw of points under it, would be a hazard":
    "поїзд {a} може стояти без контролю на {b}: маршрут на нього чи переведення стрілки під ним небезпечні",
  "signal {a} is dark: a driver who misses it would run into section {b}":
    "світлофор {a} погас: машиніст, який його не помітить, виїде на секцію {b}",
  "section {a} cannot be trusted: a vehicle left on it could go unseen by the next route":
    "контроль секції {a} недостовірний: наступний маршрут може піти на залишений вагон",
  "points {a} cannot be trusted: the next train over them could derail":
    "стрілка {a} ненадійна: наступний поїзд може зійти на ній з рейок",
  "signal {a} cannot be trusted: the next driver could be misled by it":
    "світлофор {a} ненадійний: він може ввести машиніста в оману",
  "crossing {a} cannot be trusted: the next train could meet a road vehicle on it":
    "переїзд {a} ненадійний: наступний поїзд може зіткнутися там з автомобілем",
  "it ends when the train is seen again; or make sure of the track, and unblock it":
    "зніметься, коли поїзд знову з’явиться; або перевірте колію та розблокуйте",
  "it ends with a new lamp, or when section {a} is free; or unblock it":
    "зніметься після заміни лампи чи звільнення секції {a}; або розблокуйте",
  "it ends with a work order on {*kind} {a}; or make sure of it, and unblock it":
    "зніметься за нарядом ({*kind} {a}); або перевірте та розблокуйте",
  "it ends when a work order on {*kind} {a} is closed":
    "зніметься після закриття наряду ({*kind} {a})",
  "it ends with consent to the work; or stop the work, and unblock it":
    "зніметься зі згодою на роботи; або припиніть роботи та розблокуйте",
  "{*kind} {a} cannot be unblocked: {*why}; {*lift}":
    "{*kind} {a}: розблокувати не можна: {*why}; {*lift}",
  "your block of {*kind} {a} is lifted, but another stays: {*why}":
    "{*kind} {a}: ваше блокування знято, але діє інше: {*why}",

  // Work orders
  "{*kind} {a} already has work order {n}": "{*kind} {a}: уже є наряд {n}",
  "there is no work order on {*kind} {a}": "{*kind} {a}: наряду немає",
  "there are already {n} open work orders": "відкритих нарядів уже {n}",
  "work order {n} already has consent": "на наряд {n} уже є згода",
  "work order {n} has no consent yet": "на наряд {n} ще немає згоди",
  "work on {*kind} {a} needs the dispatcher's consent; another attempt will block it":
    "{*kind} {a}: для робіт потрібна згода чергового; наступна спроба спричинить блокування",
  "work on {*kind} {a} was tried again without consent, so it is blocked":
    "{*kind} {a}: повторна спроба робіт без згоди, тому встановлено блокування",
  "the test of work order {n} has not begun": "перевірку за нарядом {n} не розпочато",
  "the test of {*kind} {a} is not complete; still to be seen: {&checks}":
    "{*kind} {a}: перевірку не завершено; залишилося: {&checks}",
  "{*kind} {a} cannot go back into use: {*why}": "{*kind} {a}: увімкнути в дію не можна: {*why}",
  "the test of {*kind} {a} is still set up; take that down first":
    "{*kind} {a}: спершу приберіть усе, що встановлено для перевірки",
  "the dispatcher has blocked points {a}, and has to lift that first":
    "стрілку {a} заблокував черговий, і спершу він має її розблокувати",
  "{*kind} {a} is out of order: {*why}": "{*kind} {a}: несправність: {*why}",
  "{*kind} {a} is not blocked yet": "{*kind} {a}: блокування ще не встановлено",
  "there is no picture, so nobody can tell what is in use":
    "індикації немає, тож невідомо, що використовується",
  "section {a} is locked in a route": "секція {a} замкнена в маршруті",
  "train {a} is on section {b}": "поїзд {a} на секції {b}",
  "points {a} are locked, moving or under local control":
    "стрілка {a} замкнена, переводиться або на місцевому керуванні",
  "signal {a} is open, or has a route set": "світлофор {a} відкритий або від нього задано маршрут",
  "a train is approaching signal {a}": "до світлофора {a} наближається поїзд",

  // Route risk
  "route {a} has a risk of {r}, over the limit of {l}; it fails with probability {p}, mostly through {*kind} {b}":
    "ризик маршруту {a} — {r}, вище за межу {l}; імовірність відмови {p}, найслабша ланка — {*kind} {b}",
  "the safest alternative is route {a}, with a risk of {r}":
    "найбезпечніша заміна — маршрут {a} з ризиком {r}",
  "there is no safer route from signal {a}": "безпечнішого маршруту від світлофора {a} немає",

  // Long routes
  "no chain of up to {n} routes leads from {a} to {b}":
    "від {a} до {b} немає складеного маршруту (частин не більше за {n})",
  "the way from {a} to {b} is already set": "маршрут від {a} до {b} уже задано",
  "the restart hold is on": "триває витримка після перезапуску",
  "route {a} is set, but closed, in use or being released":
    "маршрут {a} задано, але він перекритий, використовується чи розмикається",
  "route {a}: section {b} is not clear": "маршрут {a}: секція {b} не вільна",
  "route {a}: section {b} is locked": "маршрут {a}: секція {b} замкнена",
  "route {a}: {*kind} {b} is blocked": "маршрут {a}: {*kind} {b} під блокуванням",
  "route {a}: points {b} cannot be moved now": "маршрут {a}: стрілку {b} зараз не можна перевести",
  "route {a}: the line at {b} is the neighbour's":
    "маршрут {a}: перегін {b} віддано сусідній станції",
  "route {a}: section {b} of the line is taken the other way":
    "маршрут {a}: секцію {b} перегону зайнято для зустрічного напрямку",
  "route {a}: a train may still be running into section {b}":
    "маршрут {a}: поїзд, можливо, ще прибуває на секцію {b}",
  "another way is free: {a}": "вільний інший варіант: {a}",
  "route {a}: {*why}; the parts already set are cancelled":
    "маршрут {a}: {*why}; уже задані частини скасовано",
  "route {a}: {*why}; cancel these parts by hand: {b}": "маршрут {a}: {*why}; скасуйте вручну: {b}",

  // Other refusals
  "there is no alarm {n}": "тривоги {n} немає",
  "section {a} shows no train": "на секції {a} немає поїзда",
  "train number {a} is already in use": "номер {a} уже використано",
  "no train has the number {a}": "поїзда з номером {a} немає",
  "too many steps are under way": "виконується забагато команд",
  "this station runs without alarms, maintenance and long routes":
    "ця станція працює без тривог, обслуговування та складених маршрутів",
};

// Why a command is refused or not understood, as patterns for `said`.

const LOGIC = {
  "section {a} is occupied": "секція {a} зайнята",
  "section {a} has only just cleared": "секція {a} щойно звільнилася",
  "section {a} is locked by route {b}": "секція {a} замкнена в маршруті {b}",
  "section {a} is locked by the call-on from {b}":
    "секція {a} замкнена запрошувальним сигналом світлофора {b}",
  "section {a} is in the overlap of {b}": "секція {a} входить до захисної ділянки світлофора {b}",
  "section {a} is being released artificially": "триває штучне розмикання секції {a}",
  "section {a} is blocked": "секція {a} заблокована",
  "section {a} is not locked": "секція {a} не замкнена",
  "section {a} of the call-on is occupied":
    "секція {a} на шляху за запрошувальним сигналом зайнята",
  "section {a} of route {b} is occupied": "секція {a} маршруту {b} зайнята",
  "section {a} at the crossing is locked": "секція {a} на переїзді замкнена",
  "section {a} shows occupied": "секція {a} показує зайнятість",
  "section {a} gives no status": "немає контролю секції {a}",
  "points {a} are blocked": "стрілка {a} заблокована",
  "points {a} are locked": "стрілка {a} замкнена",
  "points {a} are locked normal by route {b}": "стрілка {a} замкнена в плюсі маршрутом {b}",
  "points {a} are locked reverse by route {b}": "стрілка {a} замкнена в мінусі маршрутом {b}",
  "points {a} are not locked": "стрілка {a} не замкнена",
  "points {a} are not detected": "стрілка {a} не має контролю",
  "points {a} are not detected normal": "стрілка {a} не має контролю плюсового положення",
  "points {a} are not detected reverse": "стрілка {a} не має контролю мінусового положення",
  "points {a} are still moving": "стрілка {a} ще переводиться",
  "points {a} are under local control": "стрілка {a} на місцевому керуванні",
  "points {a} are not under local control": "стрілка {a} не на місцевому керуванні",
  "points {a} are in no local area": "стрілка {a} не належить до району місцевого керування",
  "points {a} lie against the movement": "стрілка {a} стоїть не за маршрутом",
  "a call-on holds points {a}": "стрілка {a} замкнена запрошувальним сигналом",
  "signal {a} is blocked": "світлофор {a} заблокований",
  "signal {a} is not at stop": "світлофор {a} не перекритий",
  "signal {a} cannot light its white lamp": "світлофор {a} не може ввімкнути місячно-білий вогонь",
  "signal {a} gives no healthy status": "немає контролю справності світлофора {a}",
  "signal {a} has no call-on lamp": "світлофор {a} не має запрошувального вогню",
  "signal {a} needs a whole train route that is not being released":
    "світлофору {a} потрібен цілий поїзний маршрут, що не розмикається",
  "the {*lamp} lamp of signal {a} is out": "на світлофорі {a} не горить {*lamp} вогонь",
  "no route is set from signal {a}": "від світлофора {a} не встановлено маршруту",
  "no whole route is locked from signal {a}": "від світлофора {a} немає цілого замкненого маршруту",
  "route {a} is already locked": "маршрут {a} уже замкнений",
  "route {a} conflicts": "встановлено ворожий маршрут {a}",
  "the overlap of {a} is not locked": "захисна ділянка світлофора {a} не замкнена",
  "the control table has no row for route {a}": "у таблиці залежностей немає маршруту {a}",
  "crossing {a} is not closed": "переїзд {a} не закритий",
  "a train may be offered at {a}": "з боку {a} може надійти запит на відправлення поїзда",
  "the line at {a} is given to the neighbour": "на перегін {a} дано згоду сусідній станції",
  "area {a} is not under local control": "район {a} не на місцевому керуванні",
  "the restart hold is in force: wait, or give 'resume' and 'confirm'":
    "триває витримка після перезапуску: зачекайте або дайте «resume» і «confirm»",
  "no restart hold is in force": "витримки після перезапуску немає",
  "no critical command is waiting to be confirmed":
    "жодна відповідальна команда не чекає підтвердження",
  "it is not permitted": "це не дозволено",
  "there is no {*kind} route from {a} to {b}": "{*kind} маршрут від {a} до {b} не передбачено",
  "there is no {*kind} route from {a} to {b} over points {c}":
    "{*kind} маршрут від {a} до {b} через стрілки {c} не передбачено",
  "there is no {*kind} route from {a} to {b}; use '{c}'":
    "{*kind} маршрут від {a} до {b} не передбачено; скористайтеся «{c}»",
  "there is no {*kind} route from {a} to {b}; its exits are {#c}":
    "{*kind} маршрут від {a} до {b} не передбачено; можливі кінці: {#c}",
  train: "поїзний",
  shunt: "маневровий",
};

const TRAINS = {
  "no room at {a}: train {b} is there": "немає місця біля {a}: там поїзд {b}",
  "no room at {a}: a train must be shorter than {n} m":
    "немає місця біля {a}: поїзд має бути коротшим за {n} м",
  "train {a} is on its way out by {b}": "поїзд {a} вирушає через {b}",
  "train {a} is moving": "поїзд {a} рухається",
  "train {a} is partly outside the station": "поїзд {a} частково поза станцією",
  "train {a} has passed a signal at stop; authorise it first":
    "поїзд {a} проїхав заборонний сигнал; спершу дайте йому наказ",
  "train {a} has had an accident, and can only be removed":
    "поїзд {a} зазнав аварії, його можна лише прибрати",
  "there is no signal ahead of train {a}": "перед поїздом {a} немає світлофора",
  "signal {a}, ahead of train {b}, is not at stop": "світлофор {a} перед поїздом {b} не перекритий",
  "no vehicles stand ahead of train {a}, in its section or the next":
    "перед поїздом {a} немає вагонів ні на цій секції, ні на наступній",
  "together they would be longer than {n} m": "разом вони були б довшими за {n} м",
  "a train is 1 to {n} m long": "довжина поїзда — від 1 до {n} м",
  "a train's speed is 1 to {n} km/h": "швидкість поїзда — від 1 до {n} км/год",
  "train {a} is {n} m long, and each part needs 1 m":
    "довжина поїзда {a} — {n} м, а кожна частина має бути не коротшою за 1 м",
  "{a} has no driver; attach a train to it": "{a} без машиніста; причепіть до нього поїзд",
  "there is already a train {a}": "поїзд {a} уже є",
  "there are already {n} trains": "поїздів уже {n}",
  "there is no {*what} '{a}'. {*mend}": "не знайдено: {*what} «{a}». {*mend}",
  "there is no train '{a}'. {*mend}": "поїзда «{a}» немає. {*mend}",
  "single line": "одноколійний перегін",
  "line end": "вихід на перегін",
  "lamp on signal {a} called": "вогонь світлофора {a}",
  "the field's process is silent": "процес польового обладнання не відповідає",
  "the field did not answer": "польове обладнання не відповіло",
};

const STEPS = {
  "the workstation did not answer": "АРМ не відповів",
  "too many commands. Wait a second": "забагато команд. Зачекайте секунду",
  "no answer came. Look at the state before you repeat the command":
    "відповіді немає. Перевірте стан, перш ніж повторювати команду",
  "this step belongs in a scenario; it is not a command": "це крок сценарію, а не команда",
  "this step is the {*owner}'s, and you are the {*role}": "цю команду дає {*owner}, а ви — {*role}",
  dispatcher: "черговий по станції",
  technician: "електромеханік",
  instructor: "інструктор",
  "there is no step. Type one, such as 'set ENTRY EXIT'.":
    "команди немає. Введіть, наприклад, «set ENTRY EXIT».",
  "the step is not complete. Write {*usage}.": "команда неповна. Пишіть {*usage}.",
  "'{a}' is one word too many. Write {*usage}.": "слово «{a}» зайве. Пишіть {*usage}.",
  "'{a}' or {*b}": "'{a}' або {*b}",
  "a quotation mark is not closed. Close it after the name.":
    "лапки не закрито. Закрийте їх після назви.",
  "'{a}' is not {*what}. {*mend}": "«{a}» — не {*what}. {*mend}",
  "'{a}' is not expected here. {*mend}": "«{a}» тут не очікується. {*mend}",
  "a step": "команда",
  "a signal": "світлофор",
  "a signal or an end": "світлофор і не кінець колії",
  "the name of points": "номер стрілки",
  "a section": "секція",
  "a level crossing": "переїзд",
  "an area of local control": "район місцевого керування",
  "an end": "кінець колії",
  "a line end": "вихід на перегін",
  "a line's number": "номер лінії",
  "a broker's number": "номер брокера",
  "a route": "маршрут",
  "a whole number up to {n}": "ціле число до {n}",
  "Write digits alone.": "Лише цифри.",
  "the fault's times do not fit. Write 'for S', or 'for S every S' with a longer second time; the least is 0.1.":
    "хибна тривалість відмови. Пишіть «for S» або «for S every S», де другий час довший; найменший — 0.1.",
  "there are already {n} faults": "відмов уже {n}",
  "the station has no timetable; start it with --timetable":
    "на станції немає розкладу; запустіть її з «--timetable»",
  "automatic traffic works every signal; end 'traffic auto' first":
    "усіма світлофорами керує автоматичний рух; спершу вимкніть «traffic auto»",
  "the timetable has no train {a}": "у розкладі немає поїзда {a}",
  "train {a} is formed from another train; name that one":
    "поїзд {a} формується з іншого поїзда; вкажіть той",
  "train {a} is no longer to come": "поїзд {a} уже не очікується",
  "a train's name": "номер поїзда",
  "a number from {a} to {b}": "число від {a} до {b}",
  "Did you mean '{a}'?": "Можливо, «{a}»?",
  "Did you mean '{a}'? Its {b} is {*one}; this {c} is {*other}.":
    "Можливо, «{a}»? Там {b} — {*one}, а тут {c} — {*other}.",
  "{*why}. Did you mean '{a}'?": "{*why}. Можливо, «{a}»?",
  "{*why}. Did you mean '{a}'? Its {b} is {*one}; this {c} is {*other}":
    "{*why}. Можливо, «{a}»? Там {b} — {*one}, а тут {c} — {*other}",
  Latin: "латинська",
  Cyrillic: "кирилична",
  "Use one of: {a}.": "Можливі значення: {a}.",
  "There is none to choose from.": "Вибирати немає з чого.",
  "Use 1 to 40 printable characters.": "Від 1 до 40 друкованих символів.",
  "Write digits alone, such as 12 or 0.5.": "Лише цифри, наприклад 12 або 0.5.",
};

export const REFUSALS = { ...LOGIC, ...TRAINS, ...STEPS };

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
  "section {a} fouls route {b}": "секція {a} негабаритна для маршруту {b}",
  "section {a} on the flank is not clear": "секція {a} з боку маршруту не вільна",
  "section {a} of the single line is locked for the other direction":
    "секція {a} одноколійного перегону замкнена для зустрічного напрямку",
  "a train may be coming the other way in section {a}":
    "секцією {a} може рухатися зустрічний поїзд",
  "a train may still be running in on section {a}": "поїзд на секції {a} ще міг не зупинитися",
  "signal {a} is dark": "світлофор {a} погас",
  "no locked route from {a} serves as the overlap":
    "від світлофора {a} немає замкненого маршруту, що заміняв би захисну ділянку",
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

// Channel B has words of its own. They are shown when core A's answer is missing or differs.
const CHANNEL_B = {
  "section {a} has not been clear for long enough": "секція {a} вільна ще недостатньо довго",
  "section {a} is locked in a route": "секція {a} замкнена в маршруті",
  "section {a} is locked in a route from another signal":
    "секція {a} замкнена в маршруті від іншого світлофора",
  "section {a} is in the overlap of signal {b}":
    "секція {a} входить до захисної ділянки світлофора {b}",
  "section {a} is being released": "триває штучне розмикання секції {a}",
  "section {a} fouls a route from signal {b}":
    "секція {a} негабаритна для маршруту від світлофора {b}",
  "section {a}, which fouls the route, is locked for another movement":
    "негабаритна секція {a} замкнена для іншого пересування",
  "section {a} on the flank is occupied": "секція {a} з боку маршруту зайнята",
  "section {a} on the flank has not settled":
    "секція {a} з боку маршруту вільна ще недостатньо довго",
  "points {a} are held by a route": "стрілка {a} замкнена маршрутом",
  "points {a} are held normal by a route": "стрілка {a} замкнена маршрутом у плюсі",
  "points {a} are held reverse by a route": "стрілка {a} замкнена маршрутом у мінусі",
  "points {a} are locked by a call-on": "стрілка {a} замкнена запрошувальним сигналом",
  "points {a} are in local control": "стрілка {a} на місцевому керуванні",
  "points {a} are not in local control": "стрілка {a} не на місцевому керуванні",
  "area {a} is not in local control": "район {a} не на місцевому керуванні",
  "signal {a} is silent or has fallen safe":
    "контролер світлофора {a} мовчить або в захисному стані",
  "the {*lamp} lamp of signal {a} has failed": "на світлофорі {a} не горить {*lamp} вогонь",
  "the second yellow lamp of signal {a} has failed":
    "на світлофорі {a} не горить другий жовтий вогонь",
  "the next signal, {a}, is dark": "наступний світлофор {a} погас",
  "route {a} is already set": "маршрут {a} уже встановлено",
  "no route is set from {a}": "від світлофора {a} не встановлено маршруту",
  "no whole route is set from {a}": "від світлофора {a} немає цілого маршруту",
  "no train route from {a} is whole and free of a cancel or release":
    "від світлофора {a} немає цілого поїзного маршруту, що не розмикається",
  "the overlap beyond signal {a} is not locked": "захисна ділянка світлофора {a} не замкнена",
  "no route beyond signal {a} is locked and clear as the overlap":
    "за світлофором {a} немає замкненого вільного маршруту, що заміняв би захисну ділянку",
  "the route beyond signal {a} that would be the overlap is occupied":
    "маршрут за світлофором {a}, що заміняв би захисну ділянку, зайнятий",
  "crossing {a} is not proved closed": "немає контролю закриття переїзду {a}",
  "the neighbour at {a} offers a train or is silent":
    "сусідня станція з боку {a} просить згоди або мовчить",
  "a movement is signalled the other way on line {a}":
    "на перегін {a} встановлено зустрічний маршрут",
  "line {a} is in use in the other direction": "перегін {a} зайнятий у зустрічному напрямку",
  "the restart hold is on: wait, or give resume and confirm":
    "триває витримка після перезапуску: зачекайте або дайте «resume» і «confirm»",
  "there is no restart hold": "витримки після перезапуску немає",
  "no command is waiting to be confirmed": "жодна команда не чекає підтвердження",
  "the time to confirm has run out": "час на підтвердження минув",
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

export const REFUSALS = { ...LOGIC, ...CHANNEL_B, ...TRAINS, ...STEPS };

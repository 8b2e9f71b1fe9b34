// Why the cores do not work, and the hazards, as patterns for `said`.

export const CAUSES = {
  // The cores
  "waiting for the cores": "очікування ядер",
  "waiting for core {a}": "очікування ядра {a}",
  "waiting for the field": "очікування польового обладнання",
  "no report from core {a}": "немає звіту від ядра {a}",
  "no report from core A or B": "немає звітів від ядер A і B",
  "the cores are not in the protective state": "ядра не в захисному стані",
  "the cores are in the protective state: {*cause}": "ядра в захисному стані: {*cause}",
  "the cores are starting: {*cause}": "ядра запускаються: {*cause}",
  "core {a} is silent: repair it first": "ядро {a} мовчить: спершу полагодьте його",
  "core {a} is not working": "ядро {a} не працює",
  "core {a} is not in the protective state": "ядро {a} не в захисному стані",
  "core {a} needs repair: {*fault}": "ядро {a} потребує ремонту: {*fault}",
  "core {a} has other lengths, speeds or rules": "ядро {a} має інші довжини, швидкості або правила",
  "core {a} has loaded a different station": "ядро {a} завантажило іншу станцію",
  "core {a} tripped: {*cause}": "ядро {a} перейшло в захисний стан: {*cause}",
  "core {a} was silent for 1 s": "ядро {a} мовчало 1 с",
  "the exchange was too slow: three cycles took over 2 s":
    "обмін був надто повільним: три цикли тривали понад 2 с",
  "core {a} failed its self-test": "ядро {a} не пройшло самотестування",
  "the comparator of core {a} failed its self-test":
    "компаратор ядра {a} не пройшов самотестування",
  "the comparator fails the self-test": "компаратор не проходить самотестування",
  "the configuration fails its checksum": "хибна контрольна сума конфігурації",
  "the configuration fails the self-test": "конфігурація не проходить самотестування",
  "a memory cell fails the self-test": "комірка пам’яті не проходить самотестування",
  "a gate fails the self-test": "логічний елемент не проходить самотестування",
  "a stored bit fails the self-test": "біт пам’яті не проходить самотестування",
  "the orders of cores {a} and {b} differ": "накази ядер {a} і {b} не збігаються",
  "the states of cores {a} and {b} differ": "стани ядер {a} і {b} не збігаються",
  "the clocks of cores {a} and {b} run at different rates":
    "годинники ядер {a} і {b} ідуть із різною швидкістю",
  "the cycle counters differ: {a} here, {b} in the partner":
    "лічильники циклів не збігаються: тут {a}, в іншого ядра {b}",
  "the latch file {a} could not be read": "не вдалося прочитати файл захисного стану {a}",
  "the latch file {a} could not be read (kept as {b})":
    "не вдалося прочитати файл захисного стану {a} (збережено як {b})",
  "not confirmed: both cores did not answer": "не підтверджено: відповіли не обидва ядра",
  "not executed: the core has ceased to work": "не виконано: ядро припинило роботу",
  "not executed: it did not reach both cores in time":
    "не виконано: команда не дійшла вчасно до обох ядер",
  "the station has no such command": "на цій станції такої команди немає",
  "too many commands are waiting": "забагато команд у черзі",

  // Two sets and two brokers
  "no report from core A2 or B2": "немає звітів від ядер A2 і B2",
  "looking for the other set": "пошук іншого комплекту",
  "the field is not heard": "немає зв’язку з польовим обладнанням",
  "the other set has other lengths, speeds or rules":
    "інший комплект має інші довжини, швидкості або правила",
  "the other set has loaded a different station": "інший комплект завантажив іншу станцію",
  "the other set is not on standby": "інший комплект не в резерві",
  "the other set has sent a cycle that does not fit the station":
    "інший комплект надіслав цикл, що не відповідає станції",
  "the states of the two sets differ": "стани двох комплектів не збігаються",
  "the partner's stance cannot be read": "не вдалося прочитати дані іншого ядра про резерв",
  "only one of cores {a} and {b} was started with standby":
    "лише одне з ядер {a} і {b} запущено з резервуванням",
  "the station has no standby set": "на станції немає резервного комплекту",
  "the station has one set and one broker; start it with --standby":
    "на станції один комплект і один брокер; запустіть її з «--standby»",
  "it is still catching up with the other set": "він ще синхронізується з іншим комплектом",
  "the other set is not heard": "немає зв’язку з іншим комплектом",
  "the leading set does not hear it": "комплект, що керує, його не чує",
  "it is offering to lead": "він запитує керування лініями",

  // Controllers
  "the output power of {*kind} {a} is not cut": "{*kind} {a}: живлення виходів не знято",
  "the self-test of {*kind} {a} fails: {*fault}":
    "{*kind} {a} не проходить самотестування: {*fault}",
  "switch {a} of half {b} is stuck": "відмова ключа {a} каналу {b}",
  "input {a} of half {b} is stuck": "відмова входу {a} каналу {b}",
  "a half is silent": "один канал мовчить",
  "its halves have different addresses": "канали мають різні адреси",

  // Hazards
  "points {a} moved under train {b}": "стрілка {a} перевелася під поїздом {b}",
  "train {a} ran into buffer {b}": "поїзд {a} наїхав на упор {b}",
  "train {a} ran onto points {b}, which lay {*lie}":
    "поїзд {a} в’їхав на стрілку {b} у положенні «{*lie}»",
  "train {a} ran onto points {b}, which were not home":
    "поїзд {a} в’їхав на недоведену стрілку {b}",
  "train {a} collided with train {b} at {c}": "поїзд {a} зіткнувся з поїздом {b} на {c}",
  "train {a} ran onto crossing {b}, which was not closed":
    "поїзд {a} виїхав на незакритий переїзд {b}",
  "train {a} passed signal {b} at stop": "поїзд {a} проїхав заборонний сигнал {b}",
  "train {a} passed signal {b} at stop, which was put back within its braking distance":
    "поїзд {a} проїхав світлофор {b}, перекритий у межах гальмового шляху",
  "signal {a} showed {*aspect} towards a vehicle in section {b}":
    "світлофор {a} показував «{*aspect}» на зайняту секцію {b}",
  "signal {a} showed {*aspect} towards crossing {b}, which was not closed":
    "світлофор {a} показував «{*aspect}» на незакритий переїзд {b}",
  "signal {a} showed {*aspect} against the proceed aspect of signal {b}":
    "світлофор {a} показував «{*aspect}» назустріч відкритому світлофору {b}",
  "signal {a} showed {*aspect} towards {b}, where the line was given to the neighbour":
    "світлофор {a} показував «{*aspect}» на перегін {b}, на який дано згоду сусідній станції",
  "signal {a} showed {*aspect} towards points {b}, which were not home for it":
    "світлофор {a} показував «{*aspect}» на невстановлену стрілку {b}",
  "signal {a} showed {*aspect} although {*why}": "світлофор {a} показував «{*aspect}», хоча {*why}",
  "section {a} was unlocked in front of train {b}, which could no longer stop":
    "секція {a} розімкнулася перед поїздом {b}, який уже не міг зупинитися",
  "points {a} moved in front of train {b}, which could no longer stop":
    "стрілка {a} перевелася перед поїздом {b}, який уже не міг зупинитися",
  "crossing {a} opened in front of train {b}, which could no longer stop":
    "переїзд {a} відкрився перед поїздом {b}, який уже не міг зупинитися",
  "crossing {a} opened with train {b} on it": "переїзд {a} відкрився, коли на ньому був поїзд {b}",
  "signal {a} opened across the way of train {b}, which could no longer stop":
    "світлофор {a} відкрився навперейми поїзду {b}, який уже не міг зупинитися",
  "signal {a} opened head on against train {b}, which was still running":
    "світлофор {a} відкрився назустріч поїзду {b}, який ще рухався",
  "trains {a} and {b} were signalled against each other into the single line of section {c}":
    "поїзди {a} і {b} відправлено назустріч один одному на одноколійний перегін із секцією {c}",
  "train {a} in section {b} was foul of train {c}":
    "поїзд {a} на секції {b} порушив габарит для поїзда {c}",
  "its route diverged": "маршрут ішов з відхиленням",
  "the way was closed at {a}": "{a} був закритий",
  "signal {a} was open for a diverging route": "світлофор {a} був відкритий на бокову колію",
};

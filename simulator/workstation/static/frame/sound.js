// The alarm's sound. Each urgency has a tune of its own, so that it is known without a look.

const MUTE_KEY = "interlocking-muted";
const NOTE_S = 0.16;
const VOLUME = 0.12;

const TUNES = {
  escalated: { notes: [988, 740, 988, 740, 988, 740], everyMs: 1500 },
  high: { notes: [880, 880, 880], everyMs: 3000 },
  medium: { notes: [660, 520], everyMs: 8000 },
  low: { notes: [440], everyMs: 30000 },
};

export class Sound {
  muted = localStorage.getItem(MUTE_KEY) === "true";
  #context = null;
  #tune = null;
  #timer;

  constructor(onChange) {
    this.onChange = onChange;
    for (const type of ["click", "keydown"]) document.addEventListener(type, () => this.#wake());
  }

  /** A browser keeps a page silent until someone has clicked or typed in it. */
  get barred() {
    if (this.#context) return this.#context.state !== "running";
    return navigator.userActivation?.hasBeenActive !== true;
  }

  #wake() {
    if (this.#context?.state === "suspended") this.#context.resume();
    this.onChange();
  }

  toggle() {
    this.muted = !this.muted;
    localStorage.setItem(MUTE_KEY, this.muted);
    this.#restart();
    this.onChange();
  }

  /** Repeats a tune until it is given another, or null. */
  play(tune) {
    if (tune === this.#tune) return;
    this.#tune = tune;
    this.#restart();
  }

  #restart() {
    clearInterval(this.#timer);
    if (!this.#tune || this.muted) return;
    if (!this.#context) {
      this.#context = new AudioContext();
      this.#context.onstatechange = () => {
        this.#restart();
        this.onChange();
      };
    }
    if (this.barred) return;
    const { notes, everyMs } = TUNES[this.#tune];
    this.#ring(notes);
    this.#timer = setInterval(() => this.#ring(notes), everyMs);
  }

  #ring(notes) {
    const context = this.#context;
    for (const [index, frequency] of notes.entries()) {
      const start = context.currentTime + index * NOTE_S;
      const tone = new OscillatorNode(context, { type: "triangle", frequency });
      const envelope = new GainNode(context, { gain: 0 });
      envelope.gain.setTargetAtTime(VOLUME, start, 0.005);
      envelope.gain.setTargetAtTime(0, start + NOTE_S * 0.6, 0.015);
      tone.connect(envelope).connect(context.destination);
      tone.start(start);
      tone.stop(start + NOTE_S);
    }
  }
}

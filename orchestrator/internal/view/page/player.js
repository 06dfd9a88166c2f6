// The time slider of a replay.
"use strict";

class Player {
  time = 0;

  constructor(changed) {
    this.changed = changed;
    byId("speed").append(...[0.1, 0.3, 1, 3, 10, 30, 100, 300, 1000].map(speed => html("option", {value: speed}, `${speed}×`)));
    byId("time").oninput = byId("clock").onchange = event => this.seek(Number(event.target.value));
    byId("play").onclick = () => this.playing ? this.pause() : this.play();
  }

  // load keeps the time if it can, so that runs can be compared.
  load({start, end, events}) {
    const aboutAsLong = 30; // seconds for the whole replay
    Object.assign(this, {start, end});
    Object.assign(byId("time"), {min: start, max: end});
    byId("events").replaceChildren(...[{time: 0, label: "the flows start"}, ...events ?? []].map(event => html("option", {value: event.time, label: event.label})));
    byId("speed").value = ([...byId("speed").options].find(option => option.value * aboutAsLong >= end - start) ?? byId("speed").lastChild).value;
    byId("player").hidden = false;
    this.seek(this.time);
  }

  seek(time) {
    this.time = Math.min(this.end, Math.max(this.start, time));
    byId("time").value = this.time;
    byId("clock").value = this.time.toFixed(2);
    this.changed();
  }

  play() {
    // The first time, and at the end, it starts with the warm-up.
    if (this.time >= this.end || this.time === 0 && !this.played) this.seek(this.start);
    let last = performance.now();
    const step = () => {
      const now = performance.now();
      this.seek(this.time + byId("speed").value * (now - last) / 1000);
      last = now;
      if (this.time >= this.end) this.pause();
    };
    this.played = this.playing = setInterval(step, 50);
    byId("play").textContent = "Pause";
  }

  pause() {
    clearInterval(this.playing);
    this.playing = null;
    byId("play").textContent = "Play";
  }
}

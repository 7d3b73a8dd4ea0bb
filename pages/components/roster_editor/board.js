// Makes the shared timeline a thing to handle, by its data attributes. It changes no roster:
// it tells the server what was done, and draws what comes back.
const DRAG_PIXELS = 5; // any less is a click
const EDGE_PIXELS = 40; // this near the window's edge, a drag scrolls the page
const PATIENCE_MS = 4000;
const WORK = ":is(.executive, .planner)[data-person]";
const MOVABLE = `${WORK}, .uncovered`;
const STOPS = ".lane[data-person] .name, .block:is([data-person], [data-sector])";

const all = (node, selector) => [...node.querySelectorAll(selector)];
const startOf = (stop) => Number(stop.dataset.start ?? -1); // a name comes before every block
const endOf = (stop) => Number(stop.dataset.end ?? 0);
const laneKey = (lane) => JSON.stringify({ ...lane.dataset });

class Board {
  constructor(root) {
    this.root = root;
    this.drawing = root.querySelector(".drawing");
    this.drawing.onpointerdown = (event) => this.press(event);
    this.drawing.onpointermove = (event) => this.drag(event);
    this.drawing.onpointerup = () => this.release();
    this.drawing.onpointercancel = () => this.letGo();
    this.drawing.onkeydown = (event) => this.key(event);
    this.drawing.onkeyup = (event) => event.key === "Shift" && this.held?.keyed && this.release();
    this.drawing.addEventListener("focusin", ({ target }) => this.rove(target));
    this.drawing.addEventListener("focusout", () => this.held?.keyed && this.letGo());
    this.onShortcut = (event) => this.shortcut(event);
    document.addEventListener("keydown", this.onShortcut);
  }

  // Undo and redo work anywhere on the page, except in a dialog or where text is typed.
  shortcut(event) {
    if (!this.root.isConnected) return document.removeEventListener("keydown", this.onShortcut);
    const act = { z: event.shiftKey ? "redo" : "undo", y: "redo" }[event.key?.toLowerCase()];
    if (!act || !(event.ctrlKey || event.metaKey) || event.altKey || event.repeat) return;
    if (event.target.matches("input, textarea") || document.querySelector('[role="dialog"]')) return;
    event.preventDefault();
    this.tell({ do: act });
  }

  show(data, send) {
    const fresh = data.html !== this.data?.html;
    const edited = this.data && data.revision !== this.data.revision;
    if (data.answer !== this.data?.answer) {
      clearTimeout(this.waiting);
      this.write(".silence", "");
      if (!this.held) this.letGo();
    }
    if (this.data) this.write(".spoken", data.spoken);
    Object.assign(this, { data, send });
    this.write(".help", data.keys);
    this.drawing.ariaLabel = data.name;
    if (fresh) this.draw();
    for (const stop of all(this.drawing, STOPS)) stop.ariaPressed = this.isChosen(stop);
    // The control that made the edit is about to go, and the focus would be lost with it.
    if (edited && document.activeElement.matches("body, .st-key-chosen *")) {
      this.drawing.querySelector('[tabindex="0"]').focus({ preventScroll: true });
    }
  }

  write(selector, text) {
    const node = this.root.querySelector(selector);
    if (node.textContent !== text) node.textContent = text;
  }

  draw() {
    const { activeElement } = this.root.getRootNode();
    const focused = this.drawing.contains(activeElement);
    const { place } = this;
    const scrolled = this.timeline?.scrollLeft;
    this.letGo();
    this.drawing.innerHTML = this.data.html; // escaped by the server's templates
    this.timeline = this.drawing.querySelector(".est-timeline");
    const { slots, now, startMinute, stepMinutes } = this.timeline.dataset;
    Object.assign(this, { slots: +slots, now: +now, startMinute: +startMinute, step: +stepMinutes });
    for (const stop of all(this.drawing, STOPS)) {
      Object.assign(stop, { role: "button", tabIndex: -1, ariaLabel: this.label(stop) });
      if (stop.matches(MOVABLE) && endOf(stop) > this.now) stop.classList.add("movable");
    }
    for (const block of all(this.drawing, ".block")) this.addGrip(block);
    if (scrolled) this.timeline.scrollLeft = scrolled;
    const lane = this.lanes().find((each) => laneKey(each) === place?.lane) ?? this.lanes()[0];
    const stop = this.stopAt(lane, place?.slot ?? -1);
    this.rove(stop);
    if (focused) stop.focus({ preventScroll: true });
  }

  // What the eye gets from the marks drawn over a block is spoken with it.
  label(stop) {
    if (stop.matches(".name")) return `${this.data.row}: ${stop.title}`;
    const over = all(stop.parentElement, ".pin, .broken").filter(({ style }) => {
      const [start, length] = ["--a", "--n"].map((name) => +style.getPropertyValue(name));
      return start < endOf(stop) && startOf(stop) < start + length;
    });
    return [stop.title, ...over.map((mark) => mark.firstElementChild.title)].join(". ");
  }

  // The handover with which a block starts, if it has one that is still to come.
  handover(block) {
    const before = block.previousElementSibling;
    if (!block.matches(".block") || !before?.matches(".block")) return null;
    const [worker, at] = [[block, before].find((each) => each.matches(WORK)), startOf(block)];
    if (!worker || at < this.now || endOf(before) !== at) return null;
    const first = Math.max(startOf(before), this.now);
    return { block, person: worker.dataset.person, at, to: at, first, last: endOf(block) };
  }

  addGrip(block) {
    if (!this.handover(block)) return;
    const grip = this.mark(block, "grip", startOf(block));
    Object.assign(grip, { block, title: `${this.data.handover} ${this.clock(startOf(block))}` });
  }

  mark(beside, kind, start, length = 0) {
    const mark = Object.assign(document.createElement("i"), { className: kind, ariaHidden: true });
    mark.style.cssText = `--a:${start};--n:${length}`;
    return beside.closest(".lane").querySelector(".track").appendChild(mark);
  }

  clock(slot) {
    // As ShiftClock.clock, which marks the hour that is repeated when the clocks go back.
    const { changeMinute = Infinity, gained = 0 } = this.timeline.dataset;
    const minute = this.startMinute + slot * this.step;
    const after = minute >= changeMinute;
    const repeated = after ? minute - changeMinute < gained : changeMinute - minute <= gained;
    const time = new Date((after ? minute - gained : minute) * 60000).toISOString().slice(11, 16);
    return repeated ? time + (after ? "B" : "A") : time;
  }

  lanes() {
    return all(this.drawing, ".lane").filter((lane) => lane.querySelector(STOPS));
  }

  stopAt(lane, slot) {
    const stops = all(lane, STOPS);
    return stops.findLast((stop) => startOf(stop) <= slot) ?? stops[0];
  }

  // The timeline is one stop for Tab, and remembers where it was left.
  rove(stop) {
    if (!stop.matches(STOPS)) return;
    for (const other of all(this.drawing, '[tabindex="0"]')) other.tabIndex = -1;
    stop.tabIndex = 0;
    this.place = { lane: laneKey(stop.closest(".lane")), slot: startOf(stop) };
  }

  about(stop) {
    const row = stop.matches(".name");
    const { person, sector, role } = (row ? stop.parentElement : stop).dataset;
    const [start, end] = row ? [0, this.slots] : [startOf(stop), endOf(stop)];
    return { person, sector, role, start, end, row };
  }

  isChosen(stop) {
    const [{ chosen }, it] = [this.data, this.about(stop)];
    if (!chosen || chosen.row !== it.row || chosen.end !== it.end) return false;
    const [sector, executive] = chosen.position ?? [undefined, false];
    const samePosition = sector === it.sector && executive === (it.role === "executive");
    return samePosition && (chosen.person ?? undefined) === it.person;
  }

  tell(act) {
    clearTimeout(this.waiting);
    this.waiting = setTimeout(() => {
      this.letGo();
      this.write(".silence", this.data.silence);
    }, PATIENCE_MS);
    this.send("act", { ...act, revision: this.data.revision });
  }

  choose(stop) {
    const { person, sector } = this.about(stop);
    if (person || sector) this.tell({ do: "choose", ...this.about(stop) });
  }

  press(event) {
    const { block } = event.target;
    const stop = block ?? event.target.closest(STOPS);
    if (event.button || !event.isPrimary || !stop) return;
    this.held = { stop, x: event.clientX, y: event.clientY, handover: block && this.handover(block) };
    this.drawing.setPointerCapture(event.pointerId);
    event.preventDefault(); // or a press on a grip would take the focus off the timeline
    stop.focus({ preventScroll: true, focusVisible: false });
  }

  drag({ clientX: x, clientY: y }) {
    const { held } = this;
    if (!held || held.keyed) return;
    held.dragged ||= Math.hypot(x - held.x, y - held.y) > DRAG_PIXELS;
    if (!held.dragged) return;
    if (held.handover) {
      const { width } = held.stop.parentElement.getBoundingClientRect();
      this.slide(held.handover.at + Math.round(((x - held.x) * this.slots) / width));
    } else if (held.stop.matches(".movable")) {
      const page = document.querySelector('[data-testid="stMain"]');
      if (y < EDGE_PIXELS) page?.scrollBy(0, -12);
      if (y > innerHeight - EDGE_PIXELS) page?.scrollBy(0, 12);
      this.carry(this.root.getRootNode().elementFromPoint(x, y)?.closest("[data-person]"));
    }
  }

  slide(slot) {
    const { handover } = this.held;
    const { at, first, last, block } = handover;
    const to = (handover.to = Math.max(first, Math.min(last, slot)));
    this.ghost(block, Math.min(at, to), Math.abs(to - at), this.clock(to));
  }

  carry(onto) {
    const { person, start, end } = this.about(this.held.stop);
    const taker = onto?.dataset.person;
    this.held.taker = taker === person ? undefined : taker;
    const first = Math.max(start, this.now);
    const words = `${this.held.stop.dataset.sector} → ${this.held.taker ?? "?"}`;
    this.ghost(this.held.taker ? onto : this.held.stop, first, end - first, words);
  }

  ghost(beside, start, length, words) {
    this.drawing.querySelector(".ghost")?.remove();
    this.mark(beside, "ghost", start, length).dataset.words = words;
  }

  // The ghost stays until the server has answered.
  release() {
    const { stop, dragged, keyed, handover, taker } = this.held ?? {};
    this.held = null;
    if (handover && handover.to !== handover.at) {
      const { person, at, to } = handover;
      this.place.slot = to;
      this.tell({ do: "move", person, at, to });
    } else if (taker) this.tell({ do: "give", taker, ...this.about(stop) });
    else if (stop && !dragged && !keyed) this.choose(stop);
    else if (stop) this.letGo();
  }

  letGo() {
    this.held = null;
    this.drawing.querySelector(".ghost")?.remove();
  }

  key(event) {
    const { target: stop, key } = event;
    if (!stop.matches(STOPS) || event.altKey || event.ctrlKey || event.metaKey) return;
    const across = { ArrowLeft: -1, ArrowRight: 1 }[key];
    const down = { ArrowUp: -1, ArrowDown: 1 }[key];
    const [lane, lanes] = [stop.closest(".lane"), this.lanes()];
    const stops = all(lane, STOPS);
    if (across && event.shiftKey) this.nudge(stop, across);
    else if (across) stops[stops.indexOf(stop) + across]?.focus();
    else if (down) this.stopAt(lanes[lanes.indexOf(lane) + down] ?? lane, startOf(stop)).focus();
    else if (key === "Home" || key === "End") stops.at(key === "Home" ? 0 : -1).focus();
    else if (key === "Enter" || key === " ") this.held ? this.release() : this.choose(stop);
    else if (key === "Escape") this.held ? this.letGo() : this.tell({ do: "clear" });
    else return;
    event.preventDefault();
  }

  // The presses add up to one edit, which is made when Shift is let go.
  nudge(stop, step) {
    const handover = this.held?.handover ?? this.handover(stop);
    if (!handover) return;
    this.held = { stop, handover, keyed: true };
    this.slide(handover.to + step);
    this.write(".spoken", `${this.data.handover} ${this.clock(handover.to)}`);
  }
}

export default function ({ parentElement, data, setTriggerValue }) {
  const root = parentElement.querySelector(".board");
  (root.board ??= new Board(root)).show(data, setTriggerValue);
}

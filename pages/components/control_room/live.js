// Shows what the server sends, counts the seconds in between, and notices when it falls silent.
const SILENCE_SECONDS = 8;
const SOON_SECONDS = 300;
const SMALLEST = 14; // px; below this the wall scrolls instead

const two = (number) => String(number).padStart(2, "0");
const timeOfDay = (seconds) => new Date(seconds * 1000).toISOString().slice(11, 19);

function wait(seconds, still) {
  const minutes = Math.ceil(seconds / 60);
  if (minutes >= 48 * 60) return "";
  if (minutes >= 60) return `${Math.floor(minutes / 60)} h ${two(minutes % 60)} min`;
  if (still || minutes > 10) return `${minutes} min`;
  return `${Math.floor(seconds / 60)} min ${two(seconds % 60)} s`;
}

function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

function tick(root) {
  const { data, heard } = root.last;
  // Date.now() goes on while a phone sleeps. Only its differences are used, so it may be wrong.
  const quiet = (Date.now() - heard) / 1000;
  const now = Math.floor(data.now + (data.still ? 0 : quiet));
  const lost = quiet > SILENCE_SECONDS;
  root.classList.toggle("lost", lost);
  setText(root.querySelector(".silence"), lost ? data.lost : "");
  for (const clock of root.querySelectorAll("[data-clock]")) {
    setText(clock, timeOfDay(now).slice(0, data.still ? 5 : 8));
  }
  for (const count of root.querySelectorAll("[data-until]")) {
    const left = wait(Math.max(0, count.dataset.until - now), data.still);
    setText(count, left && `${data.in} ${left}`);
  }
  for (const due of root.querySelectorAll("[data-due]")) {
    due.classList.toggle("soon", due.dataset.due - now <= SOON_SECONDS);
  }
}

// Nobody scrolls a screen on the wall: take the largest type with which everything is in sight.
function fit(root) {
  const wall = root.querySelector(".wall");
  if (!wall) return;
  const scrolled = document.querySelector('[data-testid="stMain"]')?.scrollTop ?? 0;
  const above = wall.getBoundingClientRect().top + (document.fullscreenElement ? 0 : scrolled);
  const margin = document.fullscreenElement ? 12 : 40; // for the button
  let [fits, tooLarge] = [SMALLEST, Math.floor(innerWidth / 46) + 1];
  while (tooLarge - fits > 1) {
    const size = Math.floor((fits + tooLarge) / 2);
    wall.style.fontSize = `${size}px`;
    const tall = wall.offsetHeight > innerHeight - above - margin;
    if (tall || wall.scrollWidth > wall.clientWidth) tooLarge = size;
    else fits = size;
  }
  wall.style.fontSize = `${fits}px`;
}

export default function ({ data, parentElement }) {
  const root = parentElement.querySelector(".screen");
  const before = root.last;
  // A repeat of the same message is no sign of life.
  root.last = { data, heard: before?.data.beat === data.beat ? before.heard : Date.now() };
  if (before?.data.html !== data.html) root.querySelector(".content").innerHTML = data.html;
  const button = root.querySelector("button");
  button.textContent = data.fullScreen;
  button.hidden = !root.querySelector(".wall") || !document.fullscreenEnabled;
  button.onclick = () => root.requestFullscreen();
  const refresh = () => {
    tick(root);
    const shape = [innerWidth, innerHeight, root.className, root.getBoundingClientRect().top].join();
    if (root.fitted !== shape + data.html) fit(root);
    root.fitted = shape + data.html;
  };
  refresh();
  clearInterval(root.timer);
  const timer = (root.timer = setInterval(refresh, 250));
  return () => clearInterval(timer);
}

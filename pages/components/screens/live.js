// Shows what the server sends, counts the seconds in between, and reconnects when it falls silent.
const RECONNECT_SECONDS = 5; // the server speaks every 2 s
const SILENCE_SECONDS = 8;
const SOON_SECONDS = 300;
const SMALLEST = 14; // px; below this the wall scrolls instead

const settings = document.body.dataset;
const root = document.querySelector(".screen");
const here = new URL(".", location.href);
const two = (number) => String(number).padStart(2, "0");
const timeOfDay = (seconds) => new Date(seconds * 1000).toISOString().slice(11, 19);
const stopwatch = () => ({ steady: performance.now(), wall: Date.now() });

let picture = { content: "", controls: "", offset: 0, still: null, mark: "" };
let message = { now: 0 };
let heard = stopwatch();
let socket, dialled, patience, fitted;

// The steady clock may stop while a phone sleeps, and the other may be set back: believe the longer.
function secondsSince({ steady, wall }) {
  return Math.max(performance.now() - steady, Date.now() - wall) / 1000;
}

function connect() {
  if (socket) {
    socket.onmessage = socket.onclose = null;
    socket.close();
  }
  const address = new URL(`screen/feed${location.search}`, here);
  address.protocol = location.protocol.replace("http", "ws");
  address.searchParams.set("page", settings.page);
  address.searchParams.set("language", document.documentElement.lang);
  const quiet = secondsSince(heard);
  if (quiet > SILENCE_SECONDS) address.searchParams.set("silent", Math.round(quiet));
  socket = new WebSocket(address);
  dialled = stopwatch();
  // Longer than the server takes to say that it cannot read the history.
  patience = SILENCE_SECONDS + RECONNECT_SECONDS;
  socket.onmessage = (event) => receive(JSON.parse(event.data));
  socket.onclose = (event) => {
    dialled = stopwatch();
    // At random, so that a whole room does not call at once.
    patience = event.code === 1000 ? 0 : 1 + Math.random();
  };
}

function receive(news) {
  message = news;
  heard = dialled = stopwatch();
  patience = RECONNECT_SECONDS;
  if (news.picture) {
    for (const part of ["content", "controls"]) {
      const html = news.picture[part];
      if (html !== picture[part]) document.querySelector(`.${part}`).innerHTML = html;
    }
    picture = news.picture;
  }
  refresh();
}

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

function tick() {
  const present = Math.floor(message.now + (performance.now() - heard.steady) / 1000);
  const still = picture.still !== null;
  const now = still ? picture.still : present;
  const warning = secondsSince(heard) > SILENCE_SECONDS ? settings.lost : (message.trouble ?? "");
  root.classList.toggle("lost", warning !== "");
  setText(root.querySelector(".silence"), warning);
  const login = root.querySelector(".login");
  login.hidden = !message.loginEnds;
  if (message.loginEnds) {
    const left = wait(Math.max(0, message.loginEnds - present), true);
    setText(login.querySelector("span"), `${settings.in} ${left}`);
  }
  for (const clock of root.querySelectorAll("[data-clock]")) {
    setText(clock, timeOfDay(now + picture.offset).slice(0, still ? 5 : 8) + picture.mark);
  }
  for (const count of root.querySelectorAll("[data-until]")) {
    const left = wait(Math.max(0, count.dataset.until - now), still);
    setText(count, left && `${settings.in} ${left}`);
  }
  for (const due of root.querySelectorAll("[data-due]")) {
    due.classList.toggle("soon", due.dataset.due - now <= SOON_SECONDS);
  }
}

// Nobody scrolls a screen on the wall: take the largest type with which everything is in sight.
function fit() {
  const wall = root.querySelector(".wall");
  if (!wall) return;
  const above = Math.round(wall.getBoundingClientRect().top + scrollY + root.scrollTop);
  const shape = [innerWidth, innerHeight, above, document.fonts.status, picture.content].join();
  if (shape === fitted) return;
  fitted = shape;
  let [fits, tooLarge] = [SMALLEST, Math.floor(innerWidth / 46) + 1];
  while (tooLarge - fits > 1) {
    const size = Math.floor((fits + tooLarge) / 2);
    wall.style.fontSize = `${size}px`;
    const tall = wall.offsetHeight > innerHeight - above - 12;
    if (tall || wall.scrollWidth > wall.clientWidth) tooLarge = size;
    else fits = size;
  }
  wall.style.fontSize = `${fits}px`;
}

function refresh() {
  tick();
  fit();
  const unanswered = socket.readyState === WebSocket.CONNECTING;
  if (secondsSince(dialled) > (unanswered ? RECONNECT_SECONDS : patience)) connect();
}

addEventListener("click", ({ target }) => {
  const { go, language, signIn } = target.dataset;
  if (go) location.assign(go);
  if (target.id === "full-screen") root.requestFullscreen();
  if (signIn !== undefined) {
    location.assign(`screen/sign-in?link=${encodeURIComponent(settings.page + location.search)}`);
  }
  if (language) {
    const path = here.pathname.replace(/(.)\/$/, "$1");
    document.cookie = `estadillo_language=${language}; max-age=31536000; path=${path}; samesite=lax`;
    location.reload();
  }
});
// The dashboard's pages change the address without loading, so going back to one must load it.
addEventListener("popstate", () => location.reload());
if (!document.fullscreenEnabled) document.querySelector("#full-screen")?.remove();
connect();
setInterval(refresh, 250);

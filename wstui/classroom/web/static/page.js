// Joins the classroom, lays out what it describes, and sends back keys, taps and answers.
// wstui/classroom/web/messages.py lists the messages. Text from the server is never read as HTML.

import { Screen } from "./screen.js";

const RETRY_MS = 1000;
const LONGEST_RETRY_MS = 10000;
// The server's limit on a message.
const MAX_MESSAGE_BYTES = 16384;
const KEY_NAMES = { " ": "space" };
const KEY_LABELS = {
  left: "←", right: "→", up: "↑", down: "↓", escape: "esc", pageup: "PgUp", pagedown: "PgDn",
};
const NAMED_KEY = /^(?:Arrow(\w+)|(Enter|Escape|Backspace|Delete|Home|End|PageUp|PageDown))$/;

const byId = (id) => document.getElementById(id);
const screen = new Screen(byId("screen"));
let description = {};
let socket = null;
let retry = null;

// Joining

// Storage may be switched off, and then a reload joins afresh.
function stored(storage, name, value) {
  try {
    if (value !== undefined) window[storage].setItem(`wstui ${name}`, value);
    return window[storage].getItem(`wstui ${name}`);
  } catch {
    return value;
  }
}

function newToken() {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

// The token names this browser, so that it gets its answer and its session back.
const token = stored("localStorage", "token") || stored("localStorage", "token", newToken());

function join(code, retryMs = RETRY_MS) {
  disconnect();
  byId("code").value = code;
  stored("sessionStorage", "code", code);
  const url = new URL("socket", location.href);
  url.protocol = url.protocol.replace("http", "ws");
  socket = new WebSocket(url);
  socket.binaryType = "arraybuffer";
  socket.onopen = () => {
    send("join", code, token);
    description = {};
  };
  socket.onmessage = ({ data }) => {
    retryMs = RETRY_MS;
    receive(data);
  };
  socket.onclose = () => {
    byId("status").textContent = "The classroom cannot be reached. Trying again…";
    const longer = Math.min(2 * retryMs, LONGEST_RETRY_MS);
    // At random, so that a whole class does not come back in the same instant.
    retry = setTimeout(() => join(code, longer), retryMs * (0.5 + Math.random()));
  };
}

function disconnect() {
  clearTimeout(retry);
  if (socket) {
    socket.onopen = socket.onmessage = socket.onclose = null;
    socket.close();
  }
  socket = null;
}

function joinFromAddress() {
  let code = location.hash.slice(1);
  try {
    code = decodeURIComponent(code);
  } catch {
    // It was typed by hand, with a % in it.
  }
  // The code is kept out of the address bar, and so out of bookmarks and shared links.
  history.replaceState(null, "", location.pathname);
  code ||= stored("sessionStorage", "code");
  if (code) join(code);
}

// After sleep a socket may look open though it is dead, so it is replaced without asking.
function rejoin() {
  if (socket && !document.hidden) join(byId("code").value);
}

function send(...message) {
  const text = JSON.stringify(message);
  if (new Blob([text]).size > MAX_MESSAGE_BYTES) byId("notice").textContent = "That is too long.";
  else if (socket?.readyState === WebSocket.OPEN) socket.send(text);
}

function receive(data) {
  if (typeof data !== "string") {
    showRoom(true, "");
    screen.write(new TextDecoder().decode(data));
    return;
  }
  const message = JSON.parse(data);
  if (message.description) update(message.description);
  if (message.copy) navigator.clipboard?.writeText(message.copy).catch(() => {});
  if (message.end) {
    disconnect();
    stored("sessionStorage", "code", "");
    showRoom(false, message.end);
  }
}

function showRoom(isInRoom, status) {
  byId("room").hidden = !isInRoom;
  byId("join").hidden = isInRoom;
  byId("status").textContent = status;
}

// Laying out a description

function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

function button(key, label, ...message) {
  const made = element("button", ...(key ? [element("kbd", key), " "] : []), label);
  made.onclick = () => send(...message);
  return made;
}

function keyButton([key, label]) {
  const made = button(KEY_LABELS[key] ?? key, label, "key", key);
  made.dataset.key = key;
  return made;
}

function choiceButton([letter, text]) {
  const made = button(letter, text, "answer", description.question_id, letter);
  made.disabled = !description.question_id;
  return made;
}

function tallyRow([answer, votes, isRight]) {
  const bar = element("progress");
  bar.max = description.tally.reduce((total, row) => total + row[1], 0) || 1;
  bar.value = votes;
  const cells = [isRight ? `✓ ${answer}` : answer, bar, String(votes)];
  const row = element("tr", ...cells.map((cell) => element("td", cell)));
  row.className = isRight ? "good" : "";
  return row;
}

const TEXTS = ["title", "caption", "question", "placeholder", "reply", "summary", "notice"];
const LISTS = {
  choices: choiceButton,
  tally: tallyRow,
  links: ([x, y, text]) => button("", text, "click", x, y),
  buttons: keyButton,
  more_buttons: keyButton,
};
// What each list was last built from. A button that was rebuilt under a finger would lose the tap.
const builtFrom = {};
// The question that the text in the box was typed for.
let typedFor = null;

function update(changes) {
  const before = description;
  description = { ...before, ...changes };
  for (const name of TEXTS) {
    const text = description[name] ?? "";
    if (byId(name).textContent !== text) byId(name).textContent = text;
  }
  for (const [name, build] of Object.entries(LISTS)) {
    const items = description[name] ?? [];
    const source = JSON.stringify([items, description.question_id ?? null]);
    if (builtFrom[name] !== source) byId(name).replaceChildren(...items.map(build));
    builtFrom[name] = source;
  }
  screen.markRepeated(description.picture_rows ?? undefined);
  byId("reply").className = description.tone ?? "";
  byId("more").hidden = !description.more_buttons?.length;
  updateBox(changes);
  if (description.title !== before.title || description.question !== before.question) {
    for (const scrolled of [window, byId("words")]) scrolled.scrollTo(0, 0);
  } else if (changes.reply || changes.notice) {
    byId(changes.notice ? "notice" : "reply").scrollIntoView({ block: "nearest" });
  }
}

function updateBox(changes) {
  const hasBox = typeof description.placeholder === "string";
  const question = hasBox ? description.question_id : null;
  const isNew = question !== typedFor;
  typedFor = question;
  byId("answer").hidden = !hasBox;
  if (isNew || changes.typed) byId("typed").value = description.typed ?? "";
  if (!hasBox) byId("typed").blur();
  // On a phone the keyboard would cover the question.
  else if (isNew && matchMedia("(pointer: fine)").matches) byId("typed").select();
}

// Keys and taps

function keyName(event) {
  const [, arrow, named] = NAMED_KEY.exec(event.key) ?? [];
  if (arrow || named) return (arrow ?? named).toLowerCase();
  return [...event.key].length === 1 ? (KEY_NAMES[event.key] ?? event.key) : null;
}

// The browser keeps tab and its own shortcuts, and the box and the buttons keep the keys they use.
function isForTheApp(event, key) {
  const isShortcut = (event.ctrlKey || event.altKey) && !event.getModifierState("AltGraph");
  if (isShortcut || event.metaKey || event.isComposing) return false;
  if (event.target === byId("typed")) {
    const keys = ["escape", "pageup", "pagedown", "up", "down"];
    return keys.includes(key) || (key === "?" && !event.target.value);
  }
  return !(event.target.matches("button, summary") && ["enter", "space"].includes(key));
}

function pressKey(event) {
  const key = keyName(event);
  if (byId("room").hidden || !key || !isForTheApp(event, key)) return;
  event.preventDefault();
  send("key", key);
}

document.addEventListener("keydown", pressKey);
document.addEventListener("paste", (event) => {
  if (!event.target.matches("input")) send("paste", event.clipboardData.getData("text"));
});
// After a click with the mouse, enter and space are the app's again.
byId("room").addEventListener("click", (event) => {
  if (event.detail) event.target.closest("button, summary")?.blur();
});
byId("screen").addEventListener("click", (event) => {
  if (getSelection().isCollapsed) send("click", ...screen.cellAt(event));
});
byId("zoom").addEventListener("click", ({ target }) => {
  target.setAttribute("aria-pressed", byId("screen").classList.toggle("large"));
});
byId("answer").addEventListener("submit", (event) => {
  event.preventDefault();
  send("answer", description.question_id, byId("typed").value);
  if (matchMedia("(pointer: fine)").matches) byId("typed").select();
  else byId("typed").blur();
});
byId("join").addEventListener("submit", (event) => {
  event.preventDefault();
  byId("status").textContent = "Joining…";
  join(byId("code").value);
});
document.addEventListener("visibilitychange", rejoin);
window.addEventListener("online", rejoin);
window.addEventListener("hashchange", joinFromAddress);
joinFromAddress();

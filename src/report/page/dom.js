// The data, and small helpers for the document. Text only ever enters it as text nodes.

const byId = id => document.getElementById(id);
const report = JSON.parse(byId('data').textContent);

function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function button(onclick, ...children) {
  return element('button', {type: 'button', onclick}, ...children);
}

// Reveals a section and lists it at the top of the page.
function openSection(id) {
  byId(id).hidden = false;
  byId('contents').append(element('a', {href: `#${id}`}, byId(id).querySelector('h2').textContent));
}

function number(value) {
  return value === null ? 'unknown' : value.toLocaleString('en', {maximumSignificantDigits: 6});
}

function whole(count) {
  return count.toLocaleString('en');
}

// A length, or with the power '²' or '³' an area or a volume.
function measure(value, power = '') {
  return number(value) + (report.unit ? `\u00a0${report.unit}${power}` : '');
}

function showFacts(list, facts) {
  list.replaceChildren(...Object.entries(facts).filter(([, value]) => value).map(
      ([name, value]) => element('div', {}, element('dt', {}, name), element('dd', {}, value))));
}

// Fills `group` with buttons of which one is pressed; the arrow keys move between them. Returns
// the function that presses one.
function choices(group, contents, onChoice) {
  let current = 0;
  const buttons = contents.map((content, index) => button(() => choose(index), ...content));
  function choose(index) {
    buttons[current].setAttribute('aria-pressed', 'false');
    buttons[index].setAttribute('aria-pressed', 'true');
    current = index;
    const [box, chosen] = [group, buttons[index]].map(part => part.getBoundingClientRect());
    group.scrollTop += Math.min(0, chosen.top - box.top) + Math.max(0, chosen.bottom - box.bottom);
    onChoice(index);
  }
  for (const made of buttons) {
    made.setAttribute('aria-pressed', 'false');
    group.append(made);
  }
  group.addEventListener('keydown', event => {
    const move = {ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1}[event.key];
    if (!move || !buttons[current + move]) return;
    event.preventDefault();
    choose(current + move);
    buttons[current].focus();
  });
  return choose;
}

// The position that an address such as `report.html#stage-3` asks for; the first otherwise.
function requested(name, count, section) {
  const match = location.hash.match(new RegExp(`^#${name}-(\\d+)$`));
  if (!match || match[1] < 1 || match[1] > count) return 0;
  setTimeout(() => byId(section).scrollIntoView());
  return match[1] - 1;
}

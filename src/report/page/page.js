// Fills the page, section by section.

// As an image, the SVG can neither run a script nor restyle the page.
function sheetImage(svg) {
  const image = element('img', {alt: 'The sheet as it was understood', title: 'Click to zoom',
                                src: `data:image/svg+xml,${encodeURIComponent(svg)}`});
  image.onclick = ({offsetX, offsetY}) => {
    const [x, y] = [offsetX / image.width, offsetY / image.height];
    image.classList.toggle('enlarged');
    const frame = image.parentElement;
    frame.scrollTo(x * image.width - frame.clientWidth / 2,
                   y * image.height - frame.clientHeight / 2);
  };
  return image;
}

function showTable(id, rows) {
  byId(id).hidden = !rows.length;
  byId(id).tBodies[0].append(
      ...rows.map(row => element('tr', {}, ...row.map(cell => element('td', {}, cell)))));
}

function showDrawing({sheet, notes, warnings, faults, corrections, measurements, threads}) {
  openSection('drawing');
  const excuse = sheet === null ? 'The sheet is too large to show in a page.' : 'There is no sheet.';
  byId('sheet').append(sheet ? sheetImage(sheet) : element('p', {className: 'message'}, excuse));
  const items = texts => texts.map(text => element('li', {}, text));
  byId('notes').append(...items(notes));
  for (const [id, texts] of Object.entries({faults, corrections, warnings})) {
    byId(id).querySelector('ol').append(...items(texts));
    byId(id).hidden = !texts.length;
  }
  showTable('measurements', measurements.map(({text, stated, drawn, agrees}) => [
    text, measure(stated), measure(drawn), agrees ? 'yes' : 'no']));
  showTable('threads', threads.map(({designation, internal, major, minor}) => [
    designation || 'not named', internal ? 'in a hole' : 'outside', measure(major), measure(minor)]));
}

document.title = [report.title, report.headline].filter(Boolean).join(': ');
for (const part of ['title', 'headline', 'detail', 'remedy', 'advice']) {
  byId(part).textContent = report[part];
}

if (report.sheet !== '' || [report.notes, report.warnings, report.faults].flat().length) {
  showDrawing(report);
}
if (report.solutions.length) showGallery(report.solutions);
if (report.stages.length) showStages(report.stages, report.solutions, report.shares);
if (report.features.length) showFeatures(report.features, report.solutions.slice(0, 1));
if (report.machining) showMachining(report.machining);

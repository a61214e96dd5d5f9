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

function showDrawing({sheet, notes, faults, corrections}) {
  openSection('drawing');
  const excuse = sheet === null ? 'The sheet is too large to show in a page.' : 'There is no sheet.';
  byId('sheet').append(sheet ? sheetImage(sheet) : element('p', {className: 'message'}, excuse));
  const items = texts => texts.map(text => element('li', {}, text));
  byId('notes').append(...items(notes));
  for (const [id, texts] of Object.entries({faults, corrections})) {
    byId(id).querySelector('ol').append(...items(texts));
    byId(id).hidden = !texts.length;
  }
}

document.title = [report.title, report.headline].filter(Boolean).join(': ');
for (const part of ['title', 'headline', 'detail', 'advice']) byId(part).textContent = report[part];

if (report.sheet !== '' || report.notes.length || report.faults.length) showDrawing(report);
if (report.solutions.length) showGallery(report.solutions);
if (report.stages.length) showStages(report.stages, report.solutions);
if (report.features.length) showFeatures(report.features, report.solutions.slice(0, 1));
if (report.machining) showMachining(report.machining);

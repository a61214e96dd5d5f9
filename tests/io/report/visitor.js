// Added to a report by browser_test.cpp. It uses the page as a reader would, and then replaces the
// document by one line for each thing that it saw.
(async () => {
  const seen = [];
  const see = (name, value) => seen.push(`${name}: ${value}`);
  const find = selector => document.querySelector(selector);
  const all = selector => [...document.querySelectorAll(selector)];
  const settle = () => new Promise(resolve => setTimeout(resolve, 100));
  const named = (place, text) => all(`${place} button`).find(made => made.textContent === text);
  addEventListener('error', event => see('error', event.message));

  // The share of a canvas that is not white.
  function ink(canvas) {
    const {data} = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
    return data.filter((value, i) => i % 4 === 0 && value < 245 && data[i + 3]).length /
           (data.length / 4);
  }

  async function changes(place, action) {
    const picture = () => find(`${place} canvas`).toDataURL();
    const before = picture();
    action();
    await settle();
    return picture() !== before && ink(find(`${place} canvas`)) > 0.002;
  }

  function drag(canvas) {
    const at = (type, clientX) => new MouseEvent(type, {bubbles: true, clientX, clientY: 50});
    for (const event of [at('mousedown', 50), at('mousemove', 90), at('mouseup', 90)]) {
      canvas.dispatchEvent(event);
    }
  }

  try {
    await settle();
    see('title', find('#title').textContent);
    see('headline', find('h1').textContent);
    see('sections', all('nav a').map(link => link.hash));
    see('elements from names', all('main i, header i').length);
    see('faults', all('#faults li').map(item => item.textContent));
    see('sheet', find('#sheet img').naturalWidth > 0);
    see('thumbnails', all('#thumbnails canvas').map(canvas => ink(canvas) > 0.1));

    const solid = find('#solid-view canvas');
    see('chooses', await changes('#solid-view', () => all('#thumbnails button')[1].click()));
    see('facts', all('#solid-facts dd').map(item => item.textContent).join('|'));
    see('compares', await changes('#solid-view', () => find('#compare').click()));
    see('turns', await changes('#solid-view', () => drag(solid)));
    const before = ink(solid);
    await changes('#solid-view', () => solid.dispatchEvent(new WheelEvent('wheel', {deltaY: -1})));
    see('zooms', ink(solid) > 1.05 * before);
    see('sees through', await changes('#solid-view', () => named('#solids', 'See through').click()));

    for (const tab of all('#stage-tabs button').reverse()) {
      const drawn = await changes('#stage-view', () => tab.click());
      see(tab.textContent, `${drawn}, ${find('#stage-layers label').textContent}`);
    }
    see('hides a layer', await changes('#stage-view', () => all('#stage-layers input').at(-1).click()));
    see('features', await changes('#feature-view', () => all('#feature-list button')[1].click()));

    see('steps', await changes('#step-view', () => all('#step-list button')[2].click()));
    see('step facts', all('#step-facts dd').map(item => item.textContent).join('|'));
    find('#play').click();
    for (let i = 0; i < 100 && find('#play').textContent !== 'Play'; ++i) await settle();
    see('plays to', find('#step-name').textContent);
    see('requests', performance.getEntriesByType('resource').length);
  } catch (error) {
    see('error', error);
  }
  document.documentElement.textContent = `\n${seen.join('\n')}\n`;
})();

/** What a reader faces on the page. These functions run in the browser, and can use nothing from outside themselves. */

/** The pieces of text that can be seen, on the first screen or on the whole page, and the controls likewise. */
export function survey(isWholePage: boolean) {
  const isInView = (box: DOMRect) =>
    box.width > 1 && box.height > 1 && (isWholePage || (box.top < innerHeight && box.bottom > 0));
  const isShown = (element: Element) =>
    !element.closest('.visually-hidden') &&
    element.checkVisibility({ opacityProperty: true, visibilityProperty: true });
  const texts = [];
  const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  const range = new Range();
  while (walker.nextNode()) {
    const { data, parentElement } = walker.currentNode as Text;
    range.selectNode(walker.currentNode);
    if (!data.trim() || !isInView(range.getBoundingClientRect()) || !isShown(parentElement)) continue;
    const { fontSize, textOverflow } = getComputedStyle(parentElement);
    texts.push({
      text: data,
      size: Number.parseFloat(fontSize),
      lines: [...range.getClientRects()].map((line) => line.toJSON()),
      isCut: textOverflow === 'ellipsis' && parentElement.scrollWidth > parentElement.clientWidth,
    });
  }
  const controls = [...document.querySelectorAll('a[href], button, input, select, summary, [tabindex="0"]')];
  return {
    texts,
    controls: controls.filter((one) => isInView(one.getBoundingClientRect()) && isShown(one)).length,
  };
}

/** Text on a canvas escapes the survey, so this notes the size of any that is drawn. */
export function watchCanvasText(): void {
  window.canvasTextSizes = [];
  const { fillText } = CanvasRenderingContext2D.prototype;
  CanvasRenderingContext2D.prototype.fillText = function (...given) {
    window.canvasTextSizes.push(Number(/([\d.]+)px/.exec(this.font)[1]));
    fillText.apply(this, given);
  };
}

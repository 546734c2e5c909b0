const SIDE = 512;

/**
 * Shows what the form's three sliders will cut out, and lets it be dragged.
 * @param {HTMLImageElement} image
 */
export async function previewCrop(image) {
  const form = image.closest("form");
  const [zoom, x, y] = ["zoom", "x", "y"].map(
    (name) => /** @type {HTMLInputElement} */ (form?.elements.namedItem(name)),
  );
  await image.decode();
  const canvas = Object.assign(document.createElement("canvas"), {
    width: SIDE,
    height: SIDE,
    role: "img",
    ariaLabel: "Your photo as it will be cut",
  });
  const { naturalWidth: width, naturalHeight: height } = image;
  image.replaceWith(canvas);

  const side = () => (Math.min(width, height) * 100) / zoom.valueAsNumber;
  const draw = () => {
    const left = ((width - side()) * x.valueAsNumber) / 100;
    const top = ((height - side()) * y.valueAsNumber) / 100;
    canvas.getContext("2d")?.drawImage(image, left, top, side(), side(), 0, 0, SIDE, SIDE);
  };
  form?.addEventListener("input", draw);
  draw();

  canvas.addEventListener("pointerdown", (down) => {
    const [startX, startY] = [x.valueAsNumber, y.valueAsNumber];
    /** @type {(moved: number, length: number) => number} */
    const percent = (moved, length) => (moved * side() * 100) / canvas.clientWidth / Math.max(1, length - side());
    canvas.setPointerCapture(down.pointerId);
    canvas.onpointermove = (move) => {
      x.valueAsNumber = startX - percent(move.clientX - down.clientX, width);
      y.valueAsNumber = startY - percent(move.clientY - down.clientY, height);
      draw();
    };
  });
  canvas.addEventListener("lostpointercapture", () => (canvas.onpointermove = null));
}

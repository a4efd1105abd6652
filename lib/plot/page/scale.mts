const BAR = { width: 220, height: 48, longest: 160 };

/** A scale bar in the corner of the window. In perspective it holds at the point about which the view turns. */
export class ScaleBar {
  private readonly canvas = document.body.appendChild(document.createElement('canvas'));

  constructor(private readonly spacing?: number) {
    Object.assign(this.canvas, { width: 2 * BAR.width, height: 2 * BAR.height });
    this.canvas.style.cssText = `position: fixed; left: 0; bottom: 0; width: ${BAR.width}px; pointer-events: none`;
  }

  update(cellsPerPixel: number): void {
    const perPixel = cellsPerPixel * (this.spacing ?? 1);
    const most = BAR.longest * perPixel;
    const decade = 10 ** Math.floor(Math.log10(most));
    const length = decade * ([5, 2].find((digit) => digit * decade <= most) ?? 1);
    const unit = this.spacing ? 'µm' : length === 1 ? 'cell' : 'cells';
    const pen = this.canvas.getContext('2d') as CanvasRenderingContext2D;
    pen.setTransform(2, 0, 0, 2, 0, 0);
    pen.clearRect(0, 0, BAR.width, BAR.height);
    pen.font = '14px sans-serif';
    pen.fillText(`${Number(length.toPrecision(1))} ${unit}`, 16, 22);
    pen.fillRect(16, 28, length / perPixel, 4);
  }

  /** Downloads the view, which must just have been drawn, with the bar on it. */
  saveWith(view: HTMLCanvasElement): void {
    const { width, height } = view;
    const image = Object.assign(document.createElement('canvas'), { width, height });
    const pen = image.getContext('2d') as CanvasRenderingContext2D;
    const ratio = width / innerWidth;
    pen.drawImage(view, 0, 0);
    pen.drawImage(this.canvas, 0, height - ratio * BAR.height, ratio * BAR.width, ratio * BAR.height);
    Object.assign(document.createElement('a'), { href: image.toDataURL(), download: 'particle.png' }).click();
  }
}

import type { Rgb, Scene } from '../../graphics/scene.js';
import { BACKGROUND, layOutDots, UNLIT, type Dot } from './layout.js';

const css = (colour: Rgb): string => `#${Buffer.from(colour).toString('hex')}`;

export function renderSvg(scene: Scene): string {
  const { width, height, radius, halo, dots } = layOutDots(scene);
  const colour = css(scene.colour);
  const circle = ({ x, y, light }: Dot, r: number): string =>
    `<circle cx="${x}" cy="${y}" r="${r.toFixed(1)}"${light > 0 && light < 1 ? ` opacity="${light.toFixed(2)}"` : ''}/>`;
  const group = (paint: string, some: readonly Dot[], r: number): string =>
    `<g ${paint}>${some.map((dot) => circle(dot, r)).join('')}</g>`;
  const lit = dots.filter(({ light }) => light > 0);
  const stop = (offset: number, stopColour: string, opacity: number): string =>
    `<stop offset="${offset}" stop-color="${stopColour}" stop-opacity="${opacity}"/>`;
  const hot = css([255, (scene.colour[1] + 255) >> 1, (scene.colour[2] + 200) >> 1]);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">`,
    `<radialGradient id="halo">${stop(0, colour, 0.45)}${stop(0.45, colour, 0.12)}${stop(1, colour, 0)}</radialGradient>`,
    `<radialGradient id="dot">${stop(0, hot, 1)}${stop(0.9, colour, 1)}</radialGradient>`,
    `<rect width="${width}" height="${height}" rx="${halo / 2}" fill="${css(BACKGROUND)}"/>`,
    group(
      `fill="${colour}" opacity="${UNLIT * 1.5}"`,
      dots.filter(({ light }) => light === 0),
      radius,
    ),
    group('fill="url(#halo)"', lit, halo),
    group('fill="url(#dot)"', lit, radius),
    '</svg>\n',
  ].join('\n');
}

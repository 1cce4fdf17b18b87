import { diameter, length, number, speed, units } from '../lib/units.js';

const ABBREVIATED = { pvc: 'PVC', pe: 'PE' };

export const materialName = material =>
  ABBREVIATED[material] ?? material[0].toUpperCase() + material.slice(1).replaceAll('-', ' ');

/** A nominal size is a trade name in mm, so the inches beside it are only a guide. */
export const sizeName = size => (units.isMetric ? `${size} mm` : `${size} mm (${number(size / 25.4, 1)} in)`);

export function pipeName({ material, size, outerDiameter, speed: waveSpeed }) {
  if (!material) {
    return waveSpeed ? speed(waveSpeed) : '';
  }
  return `${materialName(material)}, ${size ? sizeName(size) : diameter(outerDiameter)}`;
}

export const totalLength = sections => sections.reduce((sum, section) => sum + section.length, 0);

export const percent = fraction => `±${number(100 * fraction, 1)}%`;

export const sectionLength = section =>
  `${length(section.length)} ${section.lengthTolerance ? length.margin(section.lengthTolerance) : ''}`.trim();

export const sectionSpeed = section =>
  `${speed(section.speed)} ${section.speedTolerance ? percent(section.speedTolerance) : 'taken as exact'}`;

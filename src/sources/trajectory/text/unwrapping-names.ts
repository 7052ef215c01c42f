// What tables and XYZ files call the columns that unwrap a position.

import type { Axis } from '../../../models/trajectory.js';

export const IMAGE_FLAGS = '((periodic_?)?(images?|img)(_?flags?)?|travel)';

const along = (axis: Axis, word: string): string => `${axis}_?${word}|${word}_?${axis}`;

export const unwrappedName = (axis: Axis): RegExp => new RegExp(`^(${axis}u|${along(axis, 'unwrap(ped)?')})$`, 'i');

/** In a tracker's table, `image_x` may be a place in the picture, so tables take only `ix`. */
export const imageName = (axis: Axis): RegExp => new RegExp(`^(${along(axis, IMAGE_FLAGS)})$`, 'i');

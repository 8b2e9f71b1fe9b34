// Cuts the plan into strokes, and works out which of a section's strokes are lit.
//
// A stroke is a track, an arm of a diamond or a leg of points, with the joints that it touches.

import { along, distance } from "./geometry.js";

const BLADE = 17;

export function strokesOf(plan, piece) {
  if (piece.kind === "track") return [{ piece, joints: piece.joints, line: piece.line }];
  if (piece.kind === "diamond") {
    const arms = [piece.joints.slice(0, 2), piece.joints.slice(2)];
    return arms.map((joints) => ({ piece, joints, line: plan.line(piece, ...joints) }));
  }
  return ["toe", "normal", "reverse"].map((leg, index) => {
    const line = [piece.at, plan.at(piece.joints[index])];
    // The leg that is not set starts here, which leaves a gap to show how the points lie.
    const heel = along(line, Math.min(BLADE, distance(...line) * 0.85)).at;
    return { piece, joints: [piece.joints[index]], line, leg, heel };
  });
}

/** The strokes that a route runs over, in one section. */
function onRoute(plan, strokes, route) {
  return strokes.filter(({ piece, joints }) =>
    route.passages.some(
      ([index, ...way]) => plan.pieces[index] === piece && way.includes(joints[0]),
    ),
  );
}

/** All the strokes but those that can be reached only over a leg that is not set. */
function byLie(strokes, lieOf) {
  const dark = new Set();
  const darken = (stroke) => {
    if (dark.has(stroke)) return;
    dark.add(stroke);
    for (const next of strokes) {
      if (next.piece === stroke.piece) continue;
      if (!next.joints.some((joint) => stroke.joints.includes(joint))) continue;
      if (next.leg === "toe") strokes.filter(({ piece }) => piece === next.piece).forEach(darken);
      else if (!next.leg) darken(next);
    }
  };
  strokes.filter((stroke) => isUnset(stroke, lieOf)).forEach(darken);
  return strokes.filter((stroke) => !dark.has(stroke));
}

export function isUnset({ piece, leg }, lieOf) {
  const other = { normal: "reverse", reverse: "normal" }[leg];
  return other !== undefined && lieOf(piece.name) === other;
}

/** `routes` are the active ones over the section. */
export function litStrokes(plan, strokes, section, routes, lieOf) {
  if (!section.known || !(section.locked || section.occupied || section.overlap)) return strokes;
  // A route stays active after it has released a section, which another may then have taken.
  const whole = routes.filter((route) => route.whole);
  const ways = (whole.length > 0 ? whole : routes)
    .map((route) => onRoute(plan, strokes, route))
    .filter((way) => !way.some((stroke) => isUnset(stroke, lieOf)));
  if (section.locked && ways.length > 0) return ways.flat();
  const lit = byLie(strokes, lieOf);
  return lit.length > 0 ? lit : strokes;
}

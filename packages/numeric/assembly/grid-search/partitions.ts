// Ways to cut a sorted column. A partition is a list of edges: ranks that rise from 0 to the number of points.

export function at(list: usize, index: i32): i32 {
  return load<i32>(list + (index << 2));
}

export function put(list: usize, index: i32, value: i32): void {
  store<i32>(list + (index << 2), value);
}

/**
 * Merges `count` groups into at most `parts` parts of nearly equal mass, and returns their number. A group opens a new
 * part once its middle lies at or beyond an equal share of the points that are left.
 */
export function equalMass(groups: usize, count: i32, parts: i32, edges: usize): i32 {
  const size = at(groups, count);
  let made = 0;
  for (let first = 0; first < count; made++) {
    const start = at(groups, first);
    const twiceTarget = 2.0 * f64(start) + (2.0 * f64(size - start)) / f64(parts - made);
    put(edges, made, start);
    first++;
    for (let beyond = count; first < beyond;) {
      const middle = (first + beyond) >> 1;
      if (f64(at(groups, middle) + at(groups, middle + 1)) >= twiceTarget) beyond = middle;
      else first = middle + 1;
    }
  }
  put(edges, made, size);
  return made;
}

/** Cuts a range into `parts` of equal width. `range` holds the two bounds, and then the sorted values. */
export function equalWidth(range: usize, size: i32, parts: i32, edges: usize): i32 {
  const low = load<f64>(range);
  const width = load<f64>(range, 8) - low;
  let first = 0;
  for (let part = 0; part < parts; part++) {
    for (let beyond = part > 0 ? size : 0; first < beyond;) {
      const middle = (first + beyond) >> 1;
      if ((f64(parts) * (load<f64>(range + (middle << 3), 16) - low)) / width >= f64(part)) beyond = middle;
      else first = middle + 1;
    }
    put(edges, part, first);
  }
  put(edges, parts, size);
  return parts;
}

/** Joins neighbouring groups of ties that lie wholly in one row, since no best cut falls between them. */
export function clump(ties: usize, count: i32, labels: usize, edges: usize): i32 {
  let made = 0;
  let previous = -1;
  let start = 0;
  for (let group = 1; group <= count; group++) {
    const end = at(ties, group);
    let row = i32(load<u16>(labels + (start << 1)));
    for (let point = start + 1; point < end; point++) if (i32(load<u16>(labels + (point << 1))) !== row) row = -1;
    put(edges, made, start);
    made += i32(row !== previous) | i32(row < 0);
    previous = row;
    start = end;
  }
  put(edges, made, start);
  return made;
}

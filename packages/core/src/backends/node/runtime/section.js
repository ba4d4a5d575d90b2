// @ts-nocheck: it is run as it stands, by the addon.
// Stands in for a typed array over a strided section, which no real one can show. `copy` has its
// elements. `span` is a view from its lowest element to its highest, where its first is at `first`,
// and `axes` holds each extent and step in turn. Without a `span`, writing is refused.
export function section(copy, span, first, axes) {
  const place = (index) => {
    let at = first;
    for (let axis = 0, rest = index; axis < axes.length; axis += 2) {
      at += (rest % axes[axis]) * axes[axis + 1];
      rest = Math.floor(rest / axes[axis]);
    }
    return at;
  };
  const read = (index) => (span ? span[place(index)] : copy[index]);
  const write = (index, value) => {
    if (!span) throw new TypeError("this is a copy of a strided section, and cannot change it");
    span[place(index)] = value;
  };
  const over = (part) => {
    const start = (part.byteOffset - copy.byteOffset) / part.BYTES_PER_ELEMENT;
    const isIndex = (key) => typeof key === "string" && `${key >>> 0}` === key && key < part.length;
    const fresh = () => {
      const values = part.map((_, index) => read(start + index));
      return part.shape ? Object.assign(values, { shape: part.shape }) : values;
    };
    const apply = (method, given) => {
      const values = fresh();
      const before = values.slice();
      const result = method.apply(values, given);
      for (let index = 0; index < values.length; index++) {
        if (!Object.is(values[index], before[index])) write(start + index, values[index]);
      }
      return result === values ? proxy : result;
    };
    Object.defineProperty(part, Symbol.for("nodejs.util.inspect.custom"), {
      value: fresh,
      configurable: true,
    });
    const proxy = new Proxy(part, {
      get(_, key) {
        if (isIndex(key)) return read(start + Number(key));
        if (key === "$copy") return fresh();
        if (key === "subarray") return (...given) => over(part.subarray(...given));
        if (key === "buffer") throw new TypeError("a strided section has no buffer: use slice()");
        const value = part[key];
        if (typeof value !== "function" || key === "constructor") return value;
        return (...given) => apply(value, given);
      },
      set(_, key, value) {
        if (isIndex(key)) write(start + Number(key), value);
        return isIndex(key) || Reflect.set(part, key, value);
      },
    });
    return proxy;
  };
  return over(copy);
}

/** Returns a packed timestamp as 16 hex digits, from the format's definition. `utc` is RFC 3339. */
export function packedHex(utc, offsetSeconds) {
  const filetime = BigInt(Date.parse(utc) - Date.parse('1601-01-01T00:00:00Z')) * 10_000n;
  const packed = ((filetime + 63n) & ~127n) | BigInt(offsetSeconds / 900 + 60);
  return packed.toString(16).padStart(16, '0');
}

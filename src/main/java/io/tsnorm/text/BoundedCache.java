package io.tsnorm.text;

import java.util.Collections;
import java.util.Iterator;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * A cache for the core, which carries no library. Over its weight it forgets arbitrary entries, so
 * keys that come round in turn still find most of theirs. Threads can share it.
 */
public final class BoundedCache<K, V> {
  private record Entry<V>(V value, int weight) {}

  private final Map<K, Entry<V>> entries = new ConcurrentHashMap<>();
  private final long maxWeight;
  private long weight;
  private Iterator<Entry<V>> sweep = Collections.emptyIterator();

  public BoundedCache(long maxWeight) {
    this.maxWeight = maxWeight;
  }

  public @Nullable V get(K key) {
    Entry<V> entry = entries.get(key);
    return entry == null ? null : entry.value();
  }

  public synchronized void put(K key, V value, int itsWeight) {
    if (itsWeight > maxWeight || entries.containsKey(key)) {
      return;
    }
    while (weight + itsWeight > maxWeight) {
      sweep = sweep.hasNext() ? sweep : entries.values().iterator();
      weight -= sweep.next().weight();
      sweep.remove();
    }
    entries.put(key, new Entry<>(value, itsWeight));
    weight += itsWeight;
  }
}

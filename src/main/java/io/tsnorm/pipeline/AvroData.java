package io.tsnorm.pipeline;

import org.apache.avro.Schema;

/** An input record in Avro's binary encoding, from {@code offset} to the end of the array. */
@SuppressWarnings("ArrayRecordComponent") // The record's own array, never compared.
record AvroData(Schema schema, byte[] bytes, int offset) {}

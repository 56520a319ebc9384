package io.tsnorm.encoding;

import java.util.Arrays;
import java.util.List;

/** Fuzzes the reader of every named encoding, on text and on binary. */
public final class EncodingsFuzzer {
  private static final List<TimestampScanner> SCANNERS =
      Arrays.stream(Encoding.values())
          .filter(encoding -> encoding != Encoding.AUTO && encoding != Encoding.PATTERN)
          .map(
              encoding ->
                  ReadOptions.builder()
                      .encoding(encoding)
                      .set("zone", "Australia/Lord_Howe")
                      .build()
                      .unbounded())
          .map(TimestampScanner::new)
          .toList();
  private static final ReadOptions LIST =
      ReadOptions.builder()
          .set("encoding", "dos,packed,ole,unix-days,gps,unix-nanos,auto")
          .set("epoch.local", "true")
          .set("zone", "+18:00")
          .build();
  private static final TimestampScanner LIST_SCANNER = new TimestampScanner(LIST);

  private EncodingsFuzzer() {}

  public static void fuzzerTestOneInput(byte[] value) {
    Checks.scanBothWays(LIST_SCANNER, LIST, value);
    for (TimestampScanner scanner : SCANNERS) {
      Checks.outcome(scanner, scanner.scanText(value, 0, value.length, Checks.REFERENCE));
      Checks.outcome(scanner, scanner.scanBinary(value, 0, value.length, Checks.REFERENCE));
    }
  }
}

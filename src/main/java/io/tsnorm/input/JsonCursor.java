package io.tsnorm.input;

import com.fasterxml.jackson.core.ErrorReportConfiguration;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamWriteConstraints;
import com.fasterxml.jackson.core.io.ContentReference;
import com.fasterxml.jackson.core.io.IOContext;
import com.fasterxml.jackson.core.json.JsonReadContext;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.core.json.UTF8StreamJsonParser;
import com.fasterxml.jackson.core.sym.ByteQuadsCanonicalizer;
import com.fasterxml.jackson.core.util.BufferRecycler;
import org.jspecify.annotations.Nullable;

/**
 * Jackson's parser, opened up in three ways that each save a good part of a record's time: it moves
 * on to the next record instead of being built anew, it tells its position without allocating, and
 * its failures carry no stack trace. The grammar is Jackson's, untouched.
 */
final class JsonCursor extends UTF8StreamJsonParser {
  private static final byte[] NOTHING = new byte[0];

  // Long numbers, names and strings are skipped or copied but never converted, so they need no cap.
  private static final StreamReadConstraints CONSTRAINTS =
      StreamReadConstraints.builder()
          .maxNestingDepth(Limits.DEPTH)
          .maxNumberLength(Integer.MAX_VALUE)
          .maxNameLength(Integer.MAX_VALUE)
          .maxStringLength(Integer.MAX_VALUE)
          .build();

  JsonCursor() {
    super(
        new IOContext(
            CONSTRAINTS,
            StreamWriteConstraints.defaults(),
            ErrorReportConfiguration.defaults(),
            new BufferRecycler(),
            ContentReference.redacted(),
            false),
        JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS.mappedFeature().getMask(),
        null,
        null,
        ByteQuadsCanonicalizer.createRoot()
            .makeChild(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES.getMask()),
        NOTHING,
        0,
        0,
        0,
        false);
  }

  /** Starts on another document, wherever the last one stopped. */
  void start(byte[] utf8) {
    _inputBuffer = utf8;
    _inputPtr = 0;
    _inputEnd = utf8.length;
    _currInputRow = 1;
    _currInputRowStart = 0;
    _tokenIncomplete = false;
    _currToken = null;
    _nextToken = null;
    if (!_parsingContext.inRoot()) {
      _parsingContext = JsonReadContext.createRootContext(null);
    }
  }

  /**
   * Returns the index after the current token; for a string not yet read, after its first quote.
   */
  int position() {
    return _inputPtr;
  }

  @Override
  protected JsonParseException _constructError(String message) {
    return new Failure(message);
  }

  @Override
  protected JsonParseException _constructReadException(String message) {
    return new Failure(message);
  }

  @Override
  protected JsonParseException _constructReadException(String message, JsonLocation location) {
    return new Failure(message);
  }

  @Override
  protected void _handleEOF() throws JsonParseException {
    throw new Failure(Failure.TORN);
  }

  @Override
  protected void _reportInvalidEOF(String message, @Nullable JsonToken token)
      throws JsonParseException {
    throw new Failure(Failure.TORN);
  }

  private static final class Failure extends JsonParseException {
    private static final long serialVersionUID = 1;
    private static final String TORN = "Unexpected end-of-input";

    Failure(String message) {
      super(null, message, JsonLocation.NA);
    }

    @Override
    public synchronized Throwable fillInStackTrace() {
      return this;
    }
  }
}

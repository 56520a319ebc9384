package io.tsnorm.registry;

import static org.assertj.core.api.Assertions.assertThat;

import io.tsnorm.registry.WireFormat.Frame;
import java.util.HexFormat;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WireFormatTest {
  private static final String GUID_PREFIX = "01" + "00112233445566778899aabbccddeeff";
  private static final SchemaId GUID =
      SchemaId.of(UUID.fromString("00112233-4455-6677-8899-aabbccddeeff"));

  @Test
  void writesAndReadsABigEndianNumber() {
    byte[] value = hex("ffffffffff2a");
    WireFormat.writePrefix(value, 0x010203f4);
    assertThat(value).isEqualTo(hex("00010203f42a"));
    assertThat(WireFormat.read(value, null)).isEqualTo(new Frame(SchemaId.of(0x010203f4), 5));
  }

  @Test
  void readsAGuidPrefix() {
    assertThat(WireFormat.read(hex(GUID_PREFIX), null)).isEqualTo(new Frame(GUID, 17));
  }

  @Test
  void aHeaderWinsAndLeavesTheWholeValueAsData() {
    byte[] value = hex("0000000001");
    assertThat(WireFormat.read(value, hex(GUID_PREFIX))).isEqualTo(new Frame(GUID, 0));
    assertThat(WireFormat.read(value, hex("0000000009"))).isEqualTo(new Frame(SchemaId.of(9), 0));
    assertThat(WireFormat.read(value, hex(GUID_PREFIX + "00"))).isNull();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "00000001", "0100000001", "7b2261223a317d"})
  void anythingElseIsNotFraming(String bytes) {
    assertThat(WireFormat.read(hex(bytes), null)).isNull();
    assertThat(WireFormat.read(hex("0000000001"), hex(bytes))).isNull();
  }

  private static byte[] hex(String text) {
    return HexFormat.of().parseHex(text);
  }
}

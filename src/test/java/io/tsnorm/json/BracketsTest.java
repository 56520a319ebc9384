package io.tsnorm.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class BracketsTest {
  private static final String TRICKY = "{}[]|ûÛ\"\\ a;=é\n";

  @Property(seed = "15", tries = 3000)
  void endsWhereJacksonsTextDoes(@ForAll long seed) {
    Random random = new Random(seed);
    String before = " ".repeat(random.nextInt(8));
    String value = JsonNodeFactory.instance.arrayNode().add(node(random, 0)).toString();
    byte[] whole = (before + value).getBytes(UTF_8);

    assertThat(Brackets.endOf((before + value + text(random)).getBytes(UTF_8), before.length()))
        .isEqualTo(whole.length);
    byte[] cut = Arrays.copyOf(whole, random.nextInt(before.length() + 1, whole.length));
    assertThat(Brackets.endOf(cut, before.length())).isEqualTo(JsonTokens.TORN);
  }

  private static JsonNode node(Random random, int depth) {
    JsonNodeFactory nodes = JsonNodeFactory.instance;
    return switch (random.nextInt(depth > 4 ? 2 : 4)) {
      case 0 -> nodes.numberNode(random.nextInt());
      case 1 -> nodes.textNode(text(random));
      case 2 -> nodes.arrayNode().add(node(random, depth + 1)).add(node(random, depth + 1));
      default -> nodes.objectNode().set(text(random), node(random, depth + 1));
    };
  }

  /** Half of the texts need no escape, and so are passed a word at a time. */
  private static String text(Random random) {
    String from = random.nextBoolean() ? TRICKY : TRICKY.replaceAll("[\"\\\\\n]", "");
    return random
        .ints(random.nextInt(20), 0, from.length())
        .mapToObj(i -> from.substring(i, i + 1))
        .collect(Collectors.joining());
  }
}

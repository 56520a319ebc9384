package example;

import io.tsnorm.encoding.ReadOptions;
import io.tsnorm.encoding.Reading;
import io.tsnorm.encoding.TimestampReader;
import io.tsnorm.stream.NormalizerTopology;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import org.apache.kafka.streams.KafkaStreams;

/** Converts one FILETIME, then runs the topology with the settings file it is given. */
public final class Embedder {
  private Embedder() {}

  public static void main(String[] args) throws IOException {
    Reading reading = TimestampReader.of(ReadOptions.defaults()).read("132326092950000000");
    System.out.println("converted " + reading.time().epochSecond());

    Properties settings = new Properties();
    try (Reader file = Files.newBufferedReader(Path.of(args[0]))) {
      settings.load(file);
    }
    KafkaStreams streams =
        new KafkaStreams(
            NormalizerTopology.build(settings), NormalizerTopology.streamsConfig(settings));
    Runtime.getRuntime().addShutdownHook(new Thread(streams::close));
    streams.start();
  }
}

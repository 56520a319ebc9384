package io.tsnorm.shipping;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** A child process whose output goes to files. Closing it kills it if it still runs. */
record Program(Process process, Path stdout, Path stderr) implements AutoCloseable {
  static Program start(Path folder, Map<String, String> environment, String... command)
      throws IOException {
    Path stdout = Files.createTempFile(folder, "stdout", ".txt");
    Path stderr = Files.createTempFile(folder, "stderr", ".txt");
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
    builder.environment().keySet().removeIf(name -> name.matches(".*JAVA.*|TSNORM_.*"));
    builder.environment().putAll(environment);
    Process process =
        builder.redirectOutput(stdout.toFile()).redirectError(stderr.toFile()).start();
    process.getOutputStream().close();
    return new Program(process, stdout, stderr);
  }

  int exit() throws InterruptedException {
    assertThat(process.waitFor(2, TimeUnit.MINUTES)).as("it ended").isTrue();
    return process.exitValue();
  }

  /** Waits for success and returns stdout. */
  String result() throws Exception {
    int exit = exit();
    assertThat(exit).as(err()).isZero();
    return out();
  }

  String out() throws IOException {
    return Files.readString(stdout);
  }

  String err() throws IOException {
    return Files.readString(stderr);
  }

  @Override
  public void close() {
    process.destroyForcibly();
  }
}

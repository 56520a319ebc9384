package io.tsnorm.stream;

import io.tsnorm.testing.TestJob;

class InProcessIT extends EndToEndSuite {
  @Override
  String bootstrapServers() {
    return TestJob.sharedSandbox().broker().bootstrapServers();
  }

  @Override
  String registryUrl() {
    return TestJob.sharedSandbox().registry().url();
  }
}

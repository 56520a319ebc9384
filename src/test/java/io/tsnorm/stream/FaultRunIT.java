package io.tsnorm.stream;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** The short fault run. The properties fault.records, fault.rounds and fault.seed make it long. */
class FaultRunIT {
  private static final int RECORDS = Integer.getInteger("fault.records", 30_000);
  private static final int ROUNDS = Integer.getInteger("fault.rounds", 1);
  private static final long SEED = Long.getLong("fault.seed", 1);

  @Test
  void exactlyOnceLosesAndRepeatsNothing() {
    try (FaultRun run = new FaultRun("exactly_once_v2", RECORDS)) {
      FaultLedger.Verdict verdict = run.play(FaultRun.schedule(ROUNDS, SEED));

      assertThat(verdict).isEqualTo(new FaultLedger.Verdict(0, 0, 0, 0));
    }
  }

  @Test
  void theCheckFindsDuplicatesUnderAtLeastOnce() {
    try (FaultRun run = new FaultRun("at_least_once", RECORDS)) {
      FaultLedger.Verdict verdict =
          run.play(ROUNDS == 1 ? FaultRun.ONE_KILL : FaultRun.schedule(ROUNDS, SEED));

      assertThat(verdict.duplicated()).isPositive();
      assertThat(verdict.lost()).isZero();
    }
  }
}

package whittle.internal.diagnostics;

/** What each check found in one replication. A study stores it, to judge them together later. */
public record Evidence(
    InitialBias bias,
    RunLength length,
    EventRate events,
    Absorption absorption,
    RegretIdentity identity,
    RareRegret rareRegret) {}

package whittle.cli.paper;

import java.util.List;
import whittle.cli.figure.Figure;

/** One figure of the report, with how it was made and the claims that it tests. */
record Section(Figure figure, String method, List<Claim> claims) {}

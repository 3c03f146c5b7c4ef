# The back-tests' table, from lines of: name, truth, estimate or "-", the band's two ends, values.
# One without an estimate counts with its band's worse end.
function size(x) { return x < 0 ? -x : x }
BEGIN { printf "%-22s %7s %9s %7s   %-16s %-7s %s\n", "back-test", "truth", "estimate", "error", "band", "", "values" }
{
    figure = $3 != "-" ? $3 : size($4 / $2 - 1) > size($5 / $2 - 1) ? $4 : $5
    error = 100 * (figure / $2 - 1)
    holds = $4 <= $2 && $2 <= $5
    printf "%-22s %7.2f %9s %+6.1f%%   %6.2f to %-6.2f %-7s %s\n", $1, $2, $3 == "-" ? "none" : sprintf("%.2f", $3), error,
        $4, $5, holds ? "held" : "missed", $6
    for (i = NR; i > 1 && sorted[i - 1] > size(error); i--) sorted[i] = sorted[i - 1]
    sorted[i] = size(error)
    sum += size(error)
    held += holds
    narrow += $5 <= 1.3 * $4
}
END {
    if (NR > 0)
        printf "\nThe error has a median of %.1f%% and a mean of %.1f%%. Of %d bands, %d held, and %d have ends within 1.3×.\n",
            (sorted[int((NR + 1) / 2)] + sorted[int(NR / 2) + 1]) / 2, sum / NR, NR, held, narrow
}

# The back-tests' table, from lines of: name, truth, estimate or "-", the band's two ends, values, and a word
# more if it is blind. One without an estimate counts with its band's worse end.
function size(x) { return x < 0 ? -x : x }

function count_in(group,    i) {
    for (i = ++cases[group]; i > 1 && sorted[group, i - 1] > size(error); i--) sorted[group, i] = sorted[group, i - 1]
    sorted[group, i] = size(error)
    sum[group] += size(error)
    held[group] += holds
    narrow[group] += $5 <= 1.3 * $4
}

function sum_up(group, start,    n) {
    if ((n = cases[group]) > 0)
        printf "\n%s has a median of %.1f%% and a mean of %.1f%%. Of %d bands, %d held, and %d have ends within 1.3×.\n", start,
            (sorted[group, int((n + 1) / 2)] + sorted[group, int(n / 2) + 1]) / 2, sum[group] / n, n, held[group], narrow[group]
}

BEGIN { printf "%-22s %7s %9s %7s   %-16s %-7s %s\n", "back-test", "truth", "estimate", "error", "band", "", "values" }
{
    figure = $3 != "-" ? $3 : size($4 / $2 - 1) > size($5 / $2 - 1) ? $4 : $5
    error = 100 * (figure / $2 - 1)
    holds = $4 <= $2 && $2 <= $5
    printf "%-22s %7.2f %9s %+6.1f%%   %6.2f to %-6.2f %-7s %s\n", $1 (NF > 6 ? "*" : ""), $2,
        $3 == "-" ? "none" : sprintf("%.2f", $3), error, $4, $5, holds ? "held" : "missed", $6
    count_in("all")
    if (NF > 6) count_in("blind")
}
END {
    sum_up("all", "The error")
    sum_up("blind", "A star marks those that are blind. Their error")
}

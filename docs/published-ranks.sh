#!/bin/sh
# Prints published Waring ranks beside the bounds of `waring rank`, which must be on the PATH.

row() {
    bounds=$(waring rank --json -e "$4" 2> /dev/null | grep -E '"(lower|upper)_bound"' | tr -dc '0-9\n')
    printf '%-26s %-10s %-7s %s to %s\n' "$1" "$2" "$3" $bounds
}

# The product of the differences of its arguments.
vandermonde() {
    product=1
    for first; do
        shift
        for second; do product="$product*($first - $second)"; done
    done
    echo "$product"
}

printf '%-26s %-10s %-7s %s\n' form published source ours
row 'Vandermonde, 4 variables' 6 TW "$(vandermonde a b c d)"
row 'Vandermonde, 5 variables' 24 TW "$(vandermonde a b c d e)"
row 'reflections of B3' 8 TW "a*b*c*$(vandermonde a^2 b^2 c^2)"
row 'reflections of D4' 32 TW "$(vandermonde a^2 b^2 c^2 d^2)"
row 'x*y^2*z^3' 12 CCG 'x*y^2*z^3'
row 'x^2*y + y^2*z' 5 LT 'x^2*y + y^2*z'
row 'x*(a*b + c*d)' 8 LT 'x*(a*b + c*d)'
row 'x*(x^2 + y^2 + z^2 + w^2)' 6 LT 'x*(x^2 + y^2 + z^2 + w^2)'
row 'x*(y^2 + z^2 + w^2)' 6 LT 'x*(y^2 + z^2 + w^2)'
row 'x^2*(y^2 + z^2 + w^2)' 9 CCCGW 'x^2*(y^2 + z^2 + w^2)'
row 'x^3*(y^3 + z^3)' 8 CCCGW 'x^3*(y^3 + z^3)'

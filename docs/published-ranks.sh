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
row 'x^2*(y^2 + z^2 + w^2)' 9 BCDM 'x^2*(y^2 + z^2 + w^2)'
row '(a^2 + b^2)*(x^2 + y^2)' 8 BCDM '(a^2 + b^2)*(x^2 + y^2)'
row '(a^2 + b^2)*(x^2+y^2+z^2)' 12 BCDM '(a^2 + b^2)*(x^2 + y^2 + z^2)'
row 'x^3*(y^3 + z^3)' 8 BCDM 'x^3*(y^3 + z^3)'
row 'a*b*c*d*e*f' 32 RS 'a*b*c*d*e*f'
row '3 by 3 determinant' '17 to 18' CHL 'a*(e*k - f*h) - b*(d*k - f*g) + c*(d*h - e*g)'
row 'Vandermonde, 5 variables' 24 TW "$(vandermonde a b c d e)"

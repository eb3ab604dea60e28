# Lays out the panels, series and legend that the variables above describe. Lengths are in inches.
if (!exists("formats")) formats = "svg pdf png"
if (!exists("prefix")) prefix = ""

DASHED = 1; DASH_DOTTED = 2; DOTTED = 3; THIN = 4; MARKS = 5; BOXES = 6; CELLS = 7; ARROWS = 8
DISC = 7; dot_size = 0.36
larger(a, b) = a > b ? a : b

set dashtype 11 (14, 9)
set dashtype 12 (20, 7, 2, 7)
set dashtype 13 (1.5, 5)
dashes(shape) = shape >= DASHED && shape <= DOTTED ? 10 + shape : 1
thickness(shape) = shape == BOXES || shape == CELLS ? 7 : shape == THIN ? 0.5 : shape == DOTTED ? 1.3 : 0.9

panel_rows = ceil(real(panels) / panel_columns)
footer = 0.12 + 0.18 * legend_rows + 0.15 * notes + (notes > 0 ? 0.05 : 0)
header = heading eq "" ? 0 : 0.32
height = header + panel_rows * panel_height + footer
panel_width = width / panel_columns

# A step of 1, 2 or 5 times a power of ten that gives about five tics.
nice(step, unit) = unit * (step > 5 * unit ? 10 : step > 2 * unit ? 5 : step > unit ? 2 : 1)
tic_step(span) = nice(span / 8., 10. ** floor(log10(span / 8.)))
decades(least, most) = log10(most / least)

set datafile missing "none"
set border 15 front linewidth 0.8
set clip two
set tics scale 0.6, 0.3
set grid linecolor rgb "#E4E4E4" linetype 1 linewidth 0.6
set errorbars 0
set style fill solid 1 border rgb "white"
unset key

do for [format in formats] {
    if (format eq "svg") {
        set terminal svg size width * 100, height * 100 dynamic font "Helvetica,Arial,sans-serif,12" background "white"
        marker_size = 0.72; stroke = 1.3; outline = 1.3; large = "Helvetica,15"; small = "Helvetica,11"; tiny = "Helvetica,9"
    }
    if (format eq "pdf") {
        set terminal pdfcairo size width in, height in font "Helvetica,12"
        marker_size = 0.6; stroke = 1.4; outline = 1; large = ",15"; small = ",10.5"; tiny = ",8.5"
    }
    if (format eq "png") {
        set terminal pngcairo size width * 200, height * 200 font "Helvetica,12" fontscale 1.39 linewidth 1.6
        marker_size = 1.75; stroke = 1.5; outline = 1.05; large = ",15"; small = ",10.5"; tiny = ",8.5"
    }
    set output "./" . prefix . name . "." . format
    set multiplot

    set label heading at screen 0.5, screen 1 - 0.18 / height center font large noenhanced
    do for [i = 1:legend_entries] {
        left = legend_left[i]
        level = (footer - 0.12 - 0.18 * legend_row[i]) / height
        shape = legend_shape[i]
        if (shape != MARKS) {
            set arrow 100 + i from screen left / width, screen level to screen (left + 0.5) / width, screen level \
                nohead linecolor rgb legend_colour[i] dashtype dashes(shape) linewidth thickness(shape) * stroke
        }
        if (shape == ARROWS) { set arrow 100 + i head filled size screen 0.07 / width, 20 fixed }
        do for [marker = legend_marker[i] > 0 ? 0 : 2:legend_has_dot[i]] {
            set label "" at screen (left + 0.42) / width, screen level \
                point pointtype (marker ? DISC : legend_marker[i]) \
                pointsize marker_size * (marker ? dot_size : legend_marker_size[i]) \
                linewidth outline linecolor rgb legend_colour[i]
        }
        set label legend_text[i] at screen (left + 0.54) / width, screen level left font small noenhanced
    }
    do for [i = 1:notes] {
        set label note[i] at screen 0.5, screen (0.12 + 0.15 * (notes - i)) / height center font small \
            textcolor rgb "#333333" noenhanced
    }

    do for [p = 1:panels] {
        left = (p - 1) % panel_columns * panel_width
        top = height - header - (p - 1) / panel_columns * panel_height
        set lmargin at screen (left + (y_bare[p] ? 0.3 : 0.72)) / width
        set rmargin at screen (left + panel_width - 0.14) / width
        set tmargin at screen (top - 0.26) / height
        set bmargin at screen (top - panel_height + 0.5) / height
        set label panel_title[p] at graph 0.5, screen (top - 0.14) / height center noenhanced
        set label x_label[p] at graph 0.5, screen (top - panel_height + 0.18) / height center noenhanced
        short_tics = !y_log[p] && y_least[p] == 0 && y_most[p] > 0.5 && y_most[p] < 100
        set label y_label[p] at screen (left + (short_tics ? 0.33 : 0.15)) / width, graph 0.5 center rotate by 90 noenhanced

        unset logscale
        set xrange [x_least[p]:x_most[p]]
        set yrange [y_least[p]:y_most[p]]
        do for [axis in "x y"] {
            least = axis eq "x" ? x_least[p] : y_least[p]
            most = axis eq "x" ? x_most[p] : y_most[p]
            eval "unset " . axis . "tics; unset m" . axis . "tics; set format " . axis . " '%g'"
            if (axis eq "x" ? x_log[p] : y_log[p]) {
                # Each tic is listed, as versions of gnuplot disagree on what a step means here.
                eval "set logscale " . axis . "; set " . axis . "tics ()"
                span = decades(least, most)
                every = ceil(span / 7)
                do for [power = floor(log10(least) / every) * every:ceil(log10(most)):every] {
                    do for [digit in span < 0.3 ? "1 1.2 1.4 1.7 2 2.5 3 3.5 4 5 6 7 8 9" : \
                            span < 0.85 ? "1 1.5 2 3 4 6 8" : span < 1.7 ? "1 2 5" : span < 2.4 ? "1 3" : "1"] {
                        eval sprintf("set %stics add ('%s' %e)", axis, span < 2.4 && least > 8e-4 && most < 1e4 ? \
                            sprintf("%g", digit * 10. ** power) : digit eq "1" ? sprintf("10^{%d}", power) : \
                            sprintf("%s×10^{%d}", digit, power), digit * 10. ** power)
                    }
                    do for [digit = 2:span >= 2.4 && every == 1 ? 9 : 1] {
                        eval sprintf("set %stics add ('' %e 1)", axis, digit * 10. ** power)
                    }
                }
            } else {
                eval sprintf("set %stics %g", axis, \
                    larger(tic_step(most - least), axis eq "x" ? x_whole[p] : y_whole[p]))
            }
        }
        if (x_named[p]) {
            set xtics noenhanced ()
            do for [i = 1:named_tics] {
                if (tic_panel[i] == p) { set xtics add (tic_text[i] tic_x[i]) }
            }
        } else {
            set xtics enhanced
        }
        set tics scale 0.6, 0.3
        set xtics offset 0, 0.25
        set ytics offset 0.4, 0
        if (x_bare[p]) { unset xtics }
        if (y_bare[p]) { unset ytics }

        do for [i = 1:tags] {
            if (tag_panel[i] == p) {
                if (tag_is_hint[i]) {
                    set label tag_text[i] at graph tag_x[i], graph tag_height[i] center front \
                        font tiny textcolor rgb tag_colour[i] noenhanced
                } else {
                    set label tag_text[i] at graph tag_x[i], graph tag_height[i] left offset 0.8, 0 front \
                        font small textcolor rgb tag_colour[i] noenhanced
                }
            }
        }

        # Columns: x, y, then both bars, an arrow's extent or a marker's size and type, and last the colour.
        layer(name) = sprintf("$%s%d", name, p)
        set pointsize marker_size
        plot layer("cells") using 1:2:3:4:5:6:7 with boxxyerror fillstyle solid 1 noborder linecolor rgb variable, \
            layer("boxes") using 1:2:3:4:5:6:7 with boxxyerror linecolor rgb variable linewidth 0.3, \
            layer("arrows") using 1:2:3:4:5 with vectors head filled size screen 0.07 / width, 20 fixed \
                linecolor rgb variable linewidth 0.9 * stroke, \
            for [c = first_curve[p]:first_curve[p + 1] - 1] layer("curves") index c - first_curve[p] using 1:2 with lines \
                linecolor rgb curve_colour[c] dashtype dashes(curve_shape[c]) linewidth thickness(curve_shape[c]) * stroke, \
            layer("bars") using 1:2:3:4:5:6:7 with xyerrorbars pointtype -1 linecolor rgb variable \
                linewidth 0.5 * stroke, \
            layer("markers") using 1:2:3:4:5 with points pointsize variable pointtype variable \
                linecolor rgb variable linewidth outline
        set pointsize 1
        unset label
        unset arrow
    }
    unset multiplot
    unset output
}

# SPDX-License-Identifier: GPL-2.0-or-later
# The sequence of both procedures of 8.2.4.1.
macro accepted-with-tmsi
    fade A B
    lu-by-tmsi normal $a TMSI-1
    send lu-accept id=TMSI-2 lai=$b
    expect tmsi-realloc-complete
    release-link
    answer-page TMSI-2
    release-link
end

macro accepted-without-identity
    fade B A
    lu-by-tmsi normal $b TMSI-2
    accept-lu
    answer-page TMSI-2
    release-link
end

macro accepted-with-imsi
    fade A B
    lu-by-tmsi normal $a TMSI-2
    send lu-accept id=IMSI
    release-link
    page cs TMSI-2
    quiet 5s
    answer-page IMSI
    release-link
end

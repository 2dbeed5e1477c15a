# SPDX-License-Identifier: GPL-2.0-or-later
# The start of the procedures of 8.2.4.5.4: a visited network of the home country.
sim search-period=6min
area A 001-01 1 1 level=-70
area B 001-02 2 1
activate B

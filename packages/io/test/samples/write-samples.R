# Writes the samples that come from R. Run it in this folder, with haven installed. All of the data is made up.
library(haven)

people <- data.frame(
  age = c(34L, 51L, NA, 7L),
  income = c(1250.5, 48000, -0.25, 1234567.12),
  smoker = c(TRUE, FALSE, TRUE, FALSE),
  city = factor(c("Zürich", "São Paulo", "Zürich", "None")),
  joined = as.Date(c("2020-03-01", "2021-12-25", "2019-07-04", "2022-01-13")),
  note = c("a, b", "plain", "two\nlines", "€ 👩")
)
seen <- as.POSIXct(c("2020-03-01 12:00:00", "1959-12-31 06:00:00", NA, "1970-01-01 00:00:00"), tz = "UTC")
essay <- c(paste0(strrep("é", 1100), "a"), paste0(strrep("é", 1100), "b"), "", "short")
more <- cbind(people, seen, essay, cylinders = factor(c(4, 2, 3, 4)), an_id_of_sixteen_digits = 2^53 - 1:4)

stata <- more
stata$answer <- labelled(c(1, 0, tagged_na("r"), 5), c(agree = 1, disagree = 0, refused = tagged_na("r")))
write_dta(stata, "people-118.dta", version = 14)
write_dta(people, "people-113.dta", version = 8)

spss <- more
spss$answer <- labelled_spss(c(1, 0, 99, 5), c(agree = 1, disagree = 0, refused = 99), na_values = 99)
spss$hours <- labelled_spss(c(40, -9, -1, 999), na_range = c(-Inf, -1), na_values = 999)
spss$ward <- labelled_spss(c("a", "b", "zz", "a"), c(east = "a", west = "b"), na_values = "zz")
spss$clinic <- labelled_spss(c("north-wing-1", "unknown", "x", "x"), c(North = "north-wing-1"), na_values = "unknown")
write_sav(spss, "people.sav", compress = "byte")
write_sav(spss, "people.zsav", compress = "zsav")
write_sav(people, "people-plain.sav", compress = "none")

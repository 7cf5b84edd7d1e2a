"""External spur and helical gears: ISO 21771 geometry and ISO 6336:2019 rating."""

"""Arguments, bliss, atomic files, parallel work and reports. No mathematics."""

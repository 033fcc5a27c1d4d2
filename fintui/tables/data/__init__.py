"""Reads measurements as labs really save them. An ambiguous file raises InputError, and is never guessed at.

There are four stages, and each gives a plain result that can be shown and tested alone.

1. `data_file.read_data` gives the tables of numbers. `text_file` or `workbook` supplies the rows.
2. `roles.interpret` chooses one table, and gives each column its role: position, time or sensor.
3. `time_axis.time_axis` gives the time of each row, in seconds.
4. `steady.steady_stretches` gives the rows over which a log is steady.

From these, `measured.readings_in` makes readings along a fin, and `series.series_of` a whole log against time.
The habits of particular instruments are in `dialects`.
"""

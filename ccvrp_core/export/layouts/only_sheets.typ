#report.sheets.map(driver-sheet).join()

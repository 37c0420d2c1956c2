//! A sparse matrix whose entries come and go, with access by row and by column.
//!
//! Each entry is stored once, and its row and its column list its number. A deleted entry has the value zero, and
//! stays in those lists until they are tidied.

use crate::model::{Monitor, SparseMatrix, Stop};

#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub row: u32,
    pub column: u32,
    pub value: f64,
}

#[derive(Clone, Copy, Debug, Default)]
struct List {
    start: usize,
    length: u32,
    room: u32,
    /// The listed entries that are not deleted.
    live: u32,
}

/// The entry numbers of every row, or of every column.
#[derive(Debug, Default)]
struct Lists {
    lists: Vec<List>,
    numbers: Vec<u32>,
}

impl Lists {
    #[inline]
    fn numbers(&self, line: usize) -> &[u32] {
        let list = self.lists[line];
        &self.numbers[list.start..][..list.length as usize]
    }

    /// A full list moves to the end, with twice the room.
    fn push(&mut self, line: usize, number: u32) {
        let list = &mut self.lists[line];
        if list.length == list.room {
            let start = self.numbers.len();
            self.numbers.extend_from_within(list.start..list.start + list.length as usize);
            (list.start, list.room) = (start, 2 * list.room + 2);
            self.numbers.resize(start + list.room as usize, 0);
        }
        self.numbers[list.start + list.length as usize] = number;
        list.length += 1;
        list.live += 1;
    }

    /// Books a deletion, and tidies the list once most of it is dead, so that a pass over it is linear in the rest.
    #[inline]
    fn forget_one(&mut self, line: usize, entries: &[Entry]) {
        let list = &mut self.lists[line];
        list.live -= 1;
        if list.length > 2 * list.live + 2 {
            let numbers = &mut self.numbers[list.start..][..list.length as usize];
            list.length = 0;
            for place in 0..numbers.len() {
                numbers[list.length as usize] = numbers[place];
                list.length += u32::from(entries[numbers[place] as usize].value != 0.0);
            }
        }
    }
}

#[derive(Debug, Default)]
pub(super) struct Matrix {
    entries: Vec<Entry>,
    rows: Lists,
    columns: Lists,
    live: usize,
}

impl Matrix {
    pub fn new(by_column: &SparseMatrix, row_count: usize, monitor: &mut Monitor) -> Result<Self, Stop> {
        let live = by_column.entry_count();
        let mut rows = Lists { lists: vec![List::default(); row_count], numbers: vec![0; live] };
        by_column.indices.iter().for_each(|&row| rows.lists[row as usize].room += 1);
        monitor.check_clock()?;
        let mut start = 0;
        for list in &mut rows.lists {
            (list.start, list.live) = (start, list.room);
            start += list.room as usize;
        }
        let mut entries = Vec::with_capacity(live + live / 4);
        let mut lists = Vec::with_capacity(by_column.line_count());
        for column in 0..by_column.line_count() {
            monitor.check_clock_at(column)?;
            let length = by_column.span(column).len() as u32;
            lists.push(List { start: entries.len(), length, room: length, live: length });
            for (row, value) in by_column.entries(column) {
                let list = &mut rows.lists[row];
                rows.numbers[list.start + list.length as usize] = entries.len() as u32;
                list.length += 1;
                entries.push(Entry { row: row as u32, column: column as u32, value });
            }
        }
        Ok(Self { entries, rows, columns: Lists { lists, numbers: (0..live as u32).collect() }, live })
    }

    pub fn entry_count(&self) -> usize {
        self.live
    }

    #[inline]
    pub fn row_length(&self, row: usize) -> usize {
        self.rows.lists[row].live as usize
    }

    #[inline]
    pub fn column_length(&self, column: usize) -> usize {
        self.columns.lists[column].live as usize
    }

    #[inline]
    fn listed<'a>(&'a self, numbers: &'a [u32]) -> impl Iterator<Item = (u32, Entry)> + Clone + 'a {
        numbers.iter().map(|&number| (number, self.entries[number as usize])).filter(|(_, entry)| entry.value != 0.0)
    }

    /// The entries of a row, with their numbers.
    #[inline]
    pub fn numbered_row(&self, row: usize) -> impl Iterator<Item = (u32, Entry)> + Clone + '_ {
        self.listed(self.rows.numbers(row))
    }

    #[inline]
    pub fn numbered_column(&self, column: usize) -> impl Iterator<Item = (u32, Entry)> + Clone + '_ {
        self.listed(self.columns.numbers(column))
    }

    /// The columns and values of a row.
    #[inline]
    pub fn row(&self, row: usize) -> impl Iterator<Item = (usize, f64)> + Clone + '_ {
        self.numbered_row(row).map(|(_, entry)| (entry.column as usize, entry.value))
    }

    /// The rows and values of a column.
    #[inline]
    pub fn column(&self, column: usize) -> impl Iterator<Item = (usize, f64)> + Clone + '_ {
        self.numbered_column(column).map(|(_, entry)| (entry.row as usize, entry.value))
    }

    #[inline]
    pub fn entry(&self, number: u32) -> Entry {
        self.entries[number as usize]
    }

    /// The number of the entry at a place if there is one, and the entries visited. Its row and its column are read in
    /// step, so the search ends with the shorter, and early if either has the entry near its start.
    pub fn find(&self, row: usize, column: usize) -> (Option<u32>, usize) {
        let mut visits = 0;
        let pairs = self.numbered_row(row).zip(self.numbered_column(column));
        let mut entries = pairs.flat_map(<[_; 2]>::from).inspect(|_| visits += 1);
        let found = entries.find(|(_, entry)| (entry.row as usize, entry.column as usize) == (row, column));
        (found.map(|(number, _)| number), visits)
    }

    /// Changes a live entry; zero deletes it.
    #[inline]
    pub fn set(&mut self, number: u32, value: f64) {
        self.entries[number as usize].value = value;
        if value == 0.0 {
            let Entry { row, column, .. } = self.entry(number);
            self.rows.forget_one(row as usize, &self.entries);
            self.columns.forget_one(column as usize, &self.entries);
            self.live -= 1;
        }
    }

    /// Adds an entry that is not zero, where there is none.
    pub fn insert(&mut self, row: usize, column: usize, value: f64) {
        let number = self.entries.len() as u32;
        self.entries.push(Entry { row: row as u32, column: column as u32, value });
        self.rows.push(row, number);
        self.columns.push(column, number);
        self.live += 1;
    }

    /// Deletes the entries of a row, and shows each one's column and value to `visit`.
    pub fn clear_row(&mut self, row: usize, mut visit: impl FnMut(usize, f64)) {
        for &number in self.rows.numbers(row) {
            let entry = self.entries[number as usize];
            if entry.value != 0.0 {
                self.entries[number as usize].value = 0.0;
                self.columns.forget_one(entry.column as usize, &self.entries);
                visit(entry.column as usize, entry.value);
            }
        }
        self.live -= std::mem::take(&mut self.rows.lists[row]).live as usize;
    }

    /// Deletes the entries of a column, and shows each one's row and value to `visit`.
    pub fn clear_column(&mut self, column: usize, mut visit: impl FnMut(usize, f64)) {
        for &number in self.columns.numbers(column) {
            let entry = self.entries[number as usize];
            if entry.value != 0.0 {
                self.entries[number as usize].value = 0.0;
                self.rows.forget_one(entry.row as usize, &self.entries);
                visit(entry.row as usize, entry.value);
            }
        }
        self.live -= std::mem::take(&mut self.columns.lists[column]).live as usize;
    }
}

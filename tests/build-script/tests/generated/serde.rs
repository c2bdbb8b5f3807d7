use build_script_tests::library::{Author, Binding, Book, Model};
use build_script_tests::shapes::{Branches, Count, Tree};

#[test]
fn a_struct_goes_through_json_and_back() {
    let mut model = Model::new();
    let author = model.insert(Author::new("Ada".into())).unwrap();
    let book = Book::new("Notes".into(), vec![author]);
    let book = Book {
        pages: Some(9.into()),
        cover: Some(Binding::Hardcover),
        ..book
    };
    let json = serde_json::to_string(&book).unwrap();
    assert_eq!(
        json,
        r#"{"title":"Notes","authors":[1],"pages":9,"cover":"HARDCOVER"}"#
    );
    let id = model
        .insert(serde_json::from_str::<Book>(&json).unwrap())
        .unwrap();
    assert_eq!(model.read(id).unwrap(), book);
}

#[test]
fn fields_come_in_any_order_or_by_position_and_faults_are_named() {
    let read = |json: &str| serde_json::from_str::<Book>(json).map_err(|error| error.to_string());
    let book = Book::new("T".into(), Vec::new());
    assert_eq!(
        read(r#"{"authors":[],"isbn":[1],"title":"T"}"#),
        Ok(book.clone())
    );
    assert_eq!(read(r#"["T",[],null,null]"#), Ok(book));
    for (json, fault) in [
        (r#"{"title":"T"}"#, "missing field `authors`"),
        (r#"{"title":"T","title":"U"}"#, "duplicate field `title`"),
        (r#"{"title":1}"#, "invalid type: integer `1`"),
        (r#"{"cover":"SOFT"}"#, "\"SOFT\" is no item of binding"),
        (r#"["T",[]]"#, "invalid length 2"),
    ] {
        let error = read(json).unwrap_err();
        assert!(error.starts_with(fault), "{error}");
    }
}

#[test]
fn a_select_names_its_variant() {
    let tree = Tree::from(Branches(vec![Count(1).into()]));
    let json = serde_json::to_string(&tree).unwrap();
    assert_eq!(json, r#"{"Branches":[{"Count":1}]}"#);
    assert_eq!(serde_json::from_str::<Tree>(&json).unwrap(), tree);
    let error = serde_json::from_str::<Tree>(r#"{"Leaf":1}"#).unwrap_err();
    assert!(
        error.to_string().starts_with("unknown variant `Leaf`"),
        "{error}"
    );
}

#[test]
fn a_value_is_serialized_as_its_owned_form() {
    let mut model = Model::new();
    let author = model.insert(Author::new("Ada".into())).unwrap();
    let book = model
        .insert(Book::new("Notes".into(), vec![author]))
        .unwrap();
    let values = Vec::from_iter(model.get(book).unwrap().values());
    assert_eq!(
        serde_json::to_string(&values).unwrap(),
        r#"[{"Text":"Notes"},{"List":[{"Reference":1}]},"Unset","Unset"]"#
    );
}

#[test]
fn a_stored_id_goes_through_json_and_still_knows_its_model() {
    let (mut ours, mut theirs) = (Model::new(), Model::new());
    let ada = ours.insert(Author::new("Ada".into())).unwrap();
    theirs.insert(Author::new("Bob".into())).unwrap();
    let json = serde_json::to_string(&ours.get(ada).unwrap().stored_id()).unwrap();
    let stored = serde_json::from_str(&json).unwrap();
    assert_eq!(ours.by_stored_id(&stored).unwrap().id(), ada.into());
    assert!(theirs.by_stored_id(&stored).is_err());
}
